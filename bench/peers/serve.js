import { createServer } from 'node:http';

/**
 * Serves a peer behind the same check of a token, and prints its URL as Teamsheet does.
 * @param {import('node:http').RequestListener} listener
 */
export function serve(listener) {
  const expected = `Bearer ${process.env.ADMIN_TOKEN}`;
  const server = createServer((request, response) =>
    request.headers.authorization === expected ? listener(request, response) : response.writeHead(401).end(),
  );
  server.listen(0, '127.0.0.1', () =>
    console.log(JSON.stringify({ url: `http://127.0.0.1:${server.address().port}` })),
  );
}
