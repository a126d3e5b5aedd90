// Node's HTTP server, with its time-outs and its shutdown.

import { once } from 'node:events';
import { createServer, IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { LIMITS } from '../domain/limits.js';
import type { SiteConfig } from './config.js';
import { HttpError } from './http.js';
import { LAST_ANSWERS_MS, type Server } from './server.js';
import { idleCloser } from './transport/connections.js';
import { isWebSocket, refuseOnSocket } from './transport/node.js';

/** Longer than the idle time of the usual load balancers, so that it is never this end that hangs up first. */
const KEEP_ALIVE_MS = 65_000;
const HEADERS_MS = 10_000;
/** For a whole upload. Bodies that stall are cut off much sooner, where they are read. */
const UPLOAD_MS = 30 * 60 * 1000;

/** Node would hand every request with an `Upgrade` header to the WebSockets, even a mere offer of HTTP/2. */
class NodeRequest extends IncomingMessage {
  get upgrade(): boolean {
    return isWebSocket(this);
  }
  set upgrade(_isAsked: boolean) {}
}

export interface Listening {
  readonly url: string;
  /** Stops taking requests, finishes those under way, and closes what it serves. */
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
    if (socket.writableEnded) return; // it has its answer, and is still sending
    if (socket.writable && error.code !== 'ECONNRESET') refuseOnSocket(socket, refusalFor(error.code, headersTimeout));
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
      const impatience = setTimeout(() => server.closeAllConnections(), config.shutdownTimeoutMs + LAST_ANSWERS_MS);
      await served.drain();
      await closed;
      clearInterval(idle);
      clearTimeout(impatience);
      await served.close();
    },
  };
}

function refusalFor(code: string | undefined, headersTimeout: number): HttpError {
  if (code === 'HPE_HEADER_OVERFLOW') {
    return new HttpError(
      431,
      'LIMIT_EXCEEDED',
      `The URL and headers are too large: the limit is ${LIMITS.headerBytes / 1024} KiB`,
    );
  }
  return code === 'ERR_HTTP_REQUEST_TIMEOUT'
    ? new HttpError(
        408,
        'REQUEST_TIMEOUT',
        `The request took too long to arrive: the limit for headers is ${headersTimeout} ms`,
      )
    : new HttpError(400, 'BAD_REQUEST', 'The request is not valid HTTP');
}
