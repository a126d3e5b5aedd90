// Cancels a connection's running statement with the protocol's CancelRequest, which poolers forward too.
// node-postgres's own `cancel` depends on deprecated members, and leaves its socket's errors unhandled.

import { connect } from 'node:net';
import type pg from 'pg';

const CANCEL_REQUEST = 80_877_102;
const WAIT_MS = 1_000;

interface BackendKey {
  readonly processID: number;
  readonly secretKey: number;
}

/** The cancellation might hit a later statement instead, so the connection is closed once it has been delivered. */
export function cancelAndClose(pooled: pg.PoolClient): Promise<void> {
  const { host, port, processID, secretKey, connection } = pooled as unknown as pg.Client & BackendKey;
  const message = Buffer.alloc(16);
  for (const [index, word] of [message.length, CANCEL_REQUEST, processID, secretKey].entries())
    message.writeInt32BE(word, 4 * index);

  const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  socket.setTimeout(WAIT_MS, () => socket.destroy()).on('error', () => {});
  socket.resume().write(message);
  return new Promise((resolve) =>
    socket.once('close', () => {
      connection.stream.destroy();
      resolve();
    }),
  );
}
