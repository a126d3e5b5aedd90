import { createServer } from 'node:http';

/**
 * Listens on a free port, and prints the URL as Teamsheet does.
 * @param {import('node:http').RequestListener} listener
 */
export function listen(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1', () =>
    console.log(JSON.stringify({ url: `http://127.0.0.1:${server.address().port}` })),
  );
}

/**
 * Serves a peer behind the same check of a token.
 * @param {import('node:http').RequestListener} listener
 */
export function serve(listener) {
  const expected = `Bearer ${process.env.ADMIN_TOKEN}`;
  listen((request, response) =>
    request.headers.authorization === expected ? listener(request, response) : response.writeHead(401).end(),
  );
}
