// Subscribes to changes over one WebSocket. Event streams would use up a browser's few connections to a site.

import { createClient } from 'graphql-ws';
import { PlayerChangesDocument, TeamChangesDocument } from '../generated/api.js';
import { SharedValue } from '../shared-value.js';
import { ROOT } from '../stored-value.js';
import { refetchAll, TIMEOUT_MS } from './client.js';
import { authorization } from './token.js';

/** Changes within this time are coalesced into one refetch. */
const COALESCE_MS = 300;
const RETRY_MS = 3_000;

export const isDisconnected = new SharedValue(false);

/** Returns a function that unsubscribes. */
export function subscribeToChanges(): () => void {
  let refetchTimer: number | undefined;
  let retryTimer: number | undefined;
  const refetchSoon = (): void => {
    if (refetchTimer !== undefined) return;
    refetchTimer = setTimeout(() => {
      refetchTimer = undefined;
      refetchAll();
    }, COALESCE_MS);
  };

  const connect = (): (() => void) => {
    let isClosed = false;
    const socket = createClient({
      url: `${ROOT.href.replace(/^http/, 'ws')}graphql`,
      connectionParams: () => authorization(),
      connectionAckWaitTimeout: TIMEOUT_MS,
      retryAttempts: 0,
      on: {
        connected() {
          isDisconnected.set(false);
          refetchSoon(); // Changes may have been missed while disconnected.
        },
      },
    });
    const close = (): void => {
      isClosed = true;
      Promise.resolve(socket.dispose()).catch(() => {});
    };
    const retry = (): void => {
      if (isClosed) return;
      close();
      if (!isDisconnected.value) refetchSoon(); // This shows whether the server is down or the token has expired.
      isDisconnected.set(true);
      retryTimer = setTimeout(() => {
        disconnect = connect();
      }, RETRY_MS);
    };
    for (const document of [PlayerChangesDocument, TeamChangesDocument])
      socket.subscribe({ query: String(document) }, { next: refetchSoon, error: retry, complete: retry });
    return close;
  };

  let disconnect = connect();
  return () => {
    clearTimeout(retryTimer);
    disconnect();
  };
}
