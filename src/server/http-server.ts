// Node's HTTP server, with its timeouts and graceful shutdown.

import { once } from 'node:events';
import { createServer, IncomingMessage, type Server as NodeServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { LIMITS } from '../domain/limits.js';
import type { SiteConfig } from './config.js';
import { HttpError } from './http.js';
import { type Server, SHUTDOWN_GRACE_MS } from './server.js';
import { endWithError, isWebSocket } from './transport/node.js';

/** Longer than common load balancers' idle timeouts, so that this end never closes a connection first. */
const KEEP_ALIVE_MS = 65_000;
const HEADERS_MS = 10_000;
/** For a whole upload. A stalled body times out much sooner, where it is read. */
const UPLOAD_MS = 30 * 60 * 1000;

/** Node would emit `upgrade` for every request with an `Upgrade` header, even an offer of HTTP/2. */
class NodeRequest extends IncomingMessage {
  get upgrade(): boolean {
    return isWebSocket(this);
  }
  set upgrade(_value: boolean) {}
}

export interface Listening {
  readonly url: string;
  /** Stops accepting requests, finishes those in flight, and closes the site. */
  close(): Promise<void>;
}

export async function listenWith(config: SiteConfig, served: Server): Promise<Listening> {
  const { host, port, requestTimeoutMs } = config;
  const headersTimeout = Math.min(HEADERS_MS, requestTimeoutMs);
  const server = createServer(
    {
      IncomingMessage: served.upgrade ? NodeRequest : IncomingMessage,
      maxHeaderSize: LIMITS.headerBytes,
      headersTimeout,
      requestTimeout: UPLOAD_MS,
      keepAliveTimeout: KEEP_ALIVE_MS,
      connectionsCheckingInterval: 1_000,
    },
    served.listener,
  );
  const closeIdle = idleCloser(server, served.upgrade !== undefined);
  if (served.upgrade) server.on('upgrade', served.upgrade);
  server.on('clientError', (error: NodeJS.ErrnoException, socket) => {
    if (socket.writableEnded) return; // it has been answered, and is still sending
    if (socket.writable && error.code !== 'ECONNRESET') endWithError(socket, clientErrorOf(error.code, headersTimeout));
    else socket.destroy();
  });

  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    await served.close();
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(
      code === 'EADDRINUSE'
        ? `Port ${port} is in use. Set PORT to another.`
        : `Cannot listen on HOST and PORT: ${message}`,
    );
  }

  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return {
    url: `http://${name}:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      const idle = setInterval(closeIdle, 50);
      const forceClose = setTimeout(() => server.closeAllConnections(), config.shutdownTimeoutMs + SHUTDOWN_GRACE_MS);
      await served.drain();
      await closed;
      clearInterval(idle);
      clearTimeout(forceClose);
      await served.close();
    },
  };
}

/**
 * Returns a function that closes every connection with no request in flight. Node's `closeIdleConnections` skips those
 * that have not sent complete headers yet, such as the spare ones that browsers open.
 */
function idleCloser(server: NodeServer, hasWebSockets: boolean): () => void {
  const latest = new Map<Duplex, ServerResponse | undefined>();
  server.on('connection', (socket) => {
    latest.set(socket, undefined);
    socket.once('close', () => latest.delete(socket));
  });
  server.on('request', ({ socket }, response) => latest.has(socket) && latest.set(socket, response));
  if (hasWebSockets) server.on('upgrade', (_request, socket) => latest.delete(socket));
  return () => {
    for (const [socket, response] of latest) if (!response || response.writableFinished) socket.destroy();
  };
}

function clientErrorOf(code: string | undefined, headersTimeout: number): HttpError {
  const tooLarge = `The URL and headers are too large: the limit is ${LIMITS.headerBytes / 1024} KiB`;
  const tooSlow = `The request took too long to arrive: the limit for headers is ${headersTimeout} ms`;
  if (code === 'HPE_HEADER_OVERFLOW') return new HttpError(431, 'LIMIT_EXCEEDED', tooLarge);
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') return new HttpError(408, 'REQUEST_TIMEOUT', tooSlow);
  return new HttpError(400, 'BAD_REQUEST', 'The request is not valid HTTP');
}
