// Serves the application on Node's HTTP server.

import { setMaxListeners } from 'node:events';
import { type IncomingMessage, type RequestListener, type Server, type ServerResponse, STATUS_CODES } from 'node:http';
import { type Duplex, pipeline, Readable } from 'node:stream';
import { memoized } from '../../domain/memoized.js';
import type { App } from '../app.js';
import type { HttpError, Reply } from '../http.js';
import type { RawHttpRequest } from '../request.js';
import { compressed } from './compression.js';

/** How long a client may leave a large response unread. Subscriptions send a ping more often than this. */
const STALLED_MS = 60_000;
const LINGER_MS = 1_000;
const LARGE_BYTES = 256 * 1024;

const closeSignalOf = memoized((socket: Duplex): AbortSignal => {
  const closing = new AbortController();
  if (socket.destroyed) closing.abort();
  socket.once('close', () => closing.abort());
  setMaxListeners(0, closing.signal);
  return closing.signal;
});

export function fromNode(request: IncomingMessage): RawHttpRequest {
  const { method = 'GET', url = '/', headers, socket } = request;
  return {
    method,
    url,
    secure: 'encrypted' in socket,
    address: socket.remoteAddress,
    body: request,
    signal: closeSignalOf(socket),
    headers,
  };
}

export function nodeListener(app: App, report: (error: unknown) => void): RequestListener {
  return (request, response) => {
    app(fromNode(request))
      .then((reply) => send(compressed(reply, request.headers['accept-encoding']), request, response))
      .catch((error: unknown) => {
        report(error);
        response.destroy();
      });
  };
}

function send({ status, headers, cookies, body }: Reply, request: IncomingMessage, response: ServerResponse): void {
  if (cookies) response.appendHeader('set-cookie', cookies);
  if (!(body instanceof Readable)) {
    const bytes = typeof body === 'string' ? Buffer.from(body) : body;
    if (bytes) headers['content-length'] = String(bytes.length);
    if (bytes && bytes.length > LARGE_BYTES) response.setTimeout(STALLED_MS);
    response.writeHead(status, headers).end(bytes);
  } else if (request.method === 'HEAD' || response.destroyed) {
    // Nobody will read it. On Node 24, `pipeline` would throw for a client that has left, and leave the stream open.
    body.destroy();
    response.writeHead(status, headers).end();
  } else {
    // A failed stream destroys the connection, so that no client mistakes a partial response for a complete one.
    pipeline(body, response.setTimeout(STALLED_MS).writeHead(status, headers), () => {});
  }
}

/** Writes an error straight to a socket, where there is no `ServerResponse`. */
export function endWithError(socket: Duplex, { status, message }: HttpError): void {
  const body = JSON.stringify({ message });
  const headers = ['connection: close', 'content-type: application/json', `content-length: ${Buffer.byteLength(body)}`];
  socket
    .on('error', () => {})
    .end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers.join('\r\n')}\r\n\r\n${body}`);
  setTimeout(() => socket.destroy(), LINGER_MS).unref();
}

export function isWebSocket({ headers }: IncomingMessage): boolean {
  return headers.upgrade?.toLowerCase() === 'websocket' && /upgrade/i.test(headers.connection ?? '');
}

/**
 * Declines an upgrade to another protocol, such as `h2c`. Node has already detached the socket from its server, so the
 * request is pushed back without its `Upgrade` header, and the socket is emitted as a new connection.
 */
export function declineUpgrade(request: IncomingMessage, socket: Duplex & { server?: Server }, head: Buffer): void {
  const { method, url, httpVersion, headersDistinct } = request;
  const headers = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    name === 'upgrade' ? [] : values.map((value) => `${name}: ${value}\r\n`),
  );
  socket.unshift(
    Buffer.concat([Buffer.from(`${method} ${url} HTTP/${httpVersion}\r\n${headers.join('')}\r\n`, 'latin1'), head]),
  );
  if (socket.server) socket.server.emit('encrypted' in socket ? 'secureConnection' : 'connection', socket);
  else socket.destroy();
}
