// Idempotency keys. A write keeps its key until it is known to be stored, so pressing Save again never stores it twice.

import { StoredValue } from '../stored-value.js';
import type { ApiError } from './error.js';

interface PendingWrite {
  readonly key: string;
  readonly isForm: boolean;
}

const pending = new StoredValue<Readonly<Record<string, PendingWrite>>>('pending writes', {});

/** `crypto.randomUUID` needs TLS, which a club's own network may lack. */
function randomKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

function keepOnly(isKept: (name: string, write: PendingWrite) => boolean): void {
  pending.set(Object.fromEntries(Object.entries(pending.value).filter(([name, write]) => isKept(name, write))));
}

/** For a form that is cancelled, as what it creates next is no retry. */
export function forgetKey(form: string): void {
  keepOnly((name) => name !== form);
}

/**
 * Calls `send` with the header for a write. A retry is a write of the same `content`. A form that creates something
 * names itself instead, so that the server refuses to create another if its fields were edited between two attempts.
 */
export async function withIdempotencyKey<Result>(
  { content, form }: { content: string; form?: string },
  send: (headers: Record<string, string>) => Promise<Result>,
): Promise<Result> {
  const name = form ?? content;
  const write = pending.value[name] ?? { key: randomKey(), isForm: form !== undefined };
  // After another write, the same content is no retry: a player may be unticked, ticked and unticked again.
  keepOnly((_other, { isForm }) => isForm);
  pending.set({ ...pending.value, [name]: write });
  try {
    const result = await send({ 'idempotency-key': write.key });
    forgetKey(name);
    return result;
  } catch (error) {
    if ((error as ApiError).code === 'IDEMPOTENCY_KEY_REUSED') forgetKey(name);
    throw error;
  }
}
