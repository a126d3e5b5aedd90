// The worker behind a `SessionThread`.

import { lowerPriority, serve } from '../../../runtime/thread-server.js';
import type { StatementResult } from '../driver.js';
import { openSession, type SessionRole, type SqliteSession } from './session.js';

let session: SqliteSession;
/** Statements are numbered as they are sent. The main thread writes here the number of the last one to cancel. */
let lastCancelled: BigInt64Array;
let current = 0n;

const api = {
  open(path: string, role: SessionRole, cancelled: BigInt64Array): void {
    if (role === 'scanner') lowerPriority();
    lastCancelled = cancelled;
    session = openSession(path, role, () => current <= Atomics.load(lastCancelled, 0));
  },
  send(number: bigint, text: string, values: readonly unknown[]): StatementResult {
    current = number;
    return session.send(text, values);
  },
  insertEach: (text: string, tuples: readonly (readonly unknown[])[]): number[] => session.insertEach(text, tuples),
  close: (): void => session.close(),
};

export type SessionApi = typeof api;

serve(api);
