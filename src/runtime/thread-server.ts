// The worker's side of a `Thread`, and the messages between the two.

import { constants, getPriority, setPriority } from 'node:os';
import { type MessagePort, workerData } from 'node:worker_threads';
import { type ErrorExtensions, TeamsheetError } from '../domain/errors.js';

/** Arguments and results must survive a structured clone. */
export type ThreadApi = Record<string, (...args: never[]) => unknown>;

export interface ThreadCall {
  readonly id: number;
  readonly name: string;
  readonly args: readonly unknown[];
}

/** A structured clone would drop an error's code and its extensions. */
export interface ThreadError {
  readonly message: string;
  readonly stack?: string;
  readonly code?: unknown;
  readonly extensions?: ErrorExtensions;
}

export type ThreadReply = { readonly id: number } & ({ readonly result: unknown } | { readonly error: ThreadError });

/** Handles the calls of the `Thread` that started this worker. */
export function serve(api: ThreadApi): void {
  const port = workerData as MessagePort;
  port.on('message', async ({ id, name, args }: ThreadCall) => {
    let reply: ThreadReply;
    try {
      reply = { id, result: await api[name]?.(...(args as never[])) };
    } catch (error) {
      const { message, stack, code } = error as NodeJS.ErrnoException;
      const extensions = error instanceof TeamsheetError ? error.extensions : undefined;
      reply = { id, error: { message, stack, code, extensions } };
    }
    port.postMessage(reply);
  });
}

/**
 * Lets requests go first when the CPU is busy. Only on Linux does this set the thread's priority, not the process's.
 */
export function lowerPriority(): void {
  if (process.platform === 'linux' && getPriority() < constants.priority.PRIORITY_BELOW_NORMAL)
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
}
