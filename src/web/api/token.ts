// The credential that every request carries.

import { SharedValue } from '../shared-value.js';

/** The server's own URL. This script is in its `assets/`. */
export const ROOT = new URL('..', String(import.meta.url));

const KEY = `teamsheet token ${ROOT.pathname}`;

function storages(): Storage[] {
  try {
    return [sessionStorage, localStorage];
  } catch {
    return []; // The browser forbids storage, so the token lasts as long as the page.
  }
}

export const token = new SharedValue(storages().reduce((found, each) => found || (each.getItem(KEY) ?? ''), ''));

/** An empty token signs out. Without `persist`, the token is forgotten when the tab closes. */
export function setToken(value: string, { persist = false } = {}): void {
  for (const storage of storages()) storage.removeItem(KEY);
  if (value) storages()[Number(persist)]?.setItem(KEY, value);
  token.set(value);
}

export function authorization(): Record<string, string> {
  return token.value ? { authorization: `Bearer ${token.value}` } : {};
}
