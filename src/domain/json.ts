// Parses the JSON of requests.

import { overLimit, TeamsheetError } from './errors.js';
import { LIMITS } from './limits.js';

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Reads a JSON body. It is UTF-8, unless a byte-order mark says UTF-16, as Windows tools write it. */
export function parseJson(bytes: Uint8Array, what = 'The body'): unknown {
  const text = decode(bytes, what);
  if (text.trim() === '') throw new TeamsheetError('BAD_REQUEST', `${what} is empty, where JSON was expected`);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new TeamsheetError('BAD_REQUEST', `${what} is not valid JSON: ${(error as Error).message}`);
  }
  assertShallow(value);
  return value;
}

/** Limits nesting, so that code which walks the value cannot overflow the stack. */
export function assertShallow(value: unknown, depth = 0): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth === LIMITS.jsonDepth) throw overLimit('levels of nesting in JSON', LIMITS.jsonDepth);
  for (const member of Object.values(value)) assertShallow(member, depth + 1);
}

function decode(bytes: Uint8Array, what: string): string {
  const mark = ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0);
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : undefined;
  try {
    return (encoding ? new TextDecoder(encoding, { fatal: true }) : UTF8).decode(bytes);
  } catch {
    throw new TeamsheetError('BAD_REQUEST', `${what} is not valid ${encoding ? 'UTF-16' : 'UTF-8'}`);
  }
}
