import { type IncomingMessage, type RequestListener, ServerResponse, STATUS_CODES } from 'node:http';
import { type Duplex, pipeline, Readable } from 'node:stream';
import type { App } from '../app.js';
import type { HttpError, Incoming, Reply } from '../http.js';

/** How long a client may leave a large answer unread. Subscriptions send a ping more often than this. */
const STALLED_MS = 60_000;
const LINGER_MS = 1_000;
const LARGE_BYTES = 256 * 1024;

export function fromNode(request: IncomingMessage): Incoming {
  const { method = 'GET', url = '/', headers, socket } = request;
  return {
    method,
    url,
    secure: 'encrypted' in socket,
    address: socket.remoteAddress,
    body: request,
    header: (name) => headers[name]?.toString(),
  };
}

export function nodeListener(app: App, report: (error: unknown) => void): RequestListener {
  return (request, response) => {
    app(fromNode(request))
      .then((reply) => send(reply, request, response))
      .catch((error: unknown) => {
        report(error);
        response.destroy();
      });
  };
}

function send({ status, headers, body, release }: Reply, request: IncomingMessage, response: ServerResponse): void {
  if (!(body instanceof Readable)) {
    const bytes = typeof body === 'string' ? Buffer.from(body) : body;
    if (bytes) headers['content-length'] = String(bytes.length);
    if (bytes && bytes.length > LARGE_BYTES) response.setTimeout(STALLED_MS);
    // A middleware that has replaced `end` may be keeping the bytes.
    if (release && response.end === ServerResponse.prototype.end) response.once('finish', release);
    response.writeHead(status, headers).end(bytes);
  } else if (request.method === 'HEAD') {
    body.destroy();
    response.writeHead(status, headers).end();
  } else {
    // A stream that fails cuts the connection, so that no client takes half an answer for the whole.
    pipeline(body, response.setTimeout(STALLED_MS).writeHead(status, headers), () => {});
  }
}

/** Answers where there is no response object to answer with. */
export function refuseOnSocket(socket: Duplex, { status, message }: HttpError): void {
  const body = JSON.stringify({ message });
  const headers = ['connection: close', 'content-type: application/json', `content-length: ${Buffer.byteLength(body)}`];
  socket
    .on('error', () => {})
    .end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers.join('\r\n')}\r\n\r\n${body}`);
  setTimeout(() => socket.destroy(), LINGER_MS).unref();
}
