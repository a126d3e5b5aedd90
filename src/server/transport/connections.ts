// Tracks the server's connections, so that a shutdown need not wait for idle ones.

import type { Server, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';

/**
 * Returns a function that closes every connection with no request in flight. Node's `closeIdleConnections` skips those
 * that have not sent complete headers yet, such as the spare ones that browsers open.
 */
export function idleCloser(server: Server, hasWebSockets: boolean): () => void {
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
