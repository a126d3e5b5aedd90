// The credential that every request carries.

import { SharedValue } from '../shared-value.js';
import { clearTabValues, ROOT, withStorage } from '../stored-value.js';

const KEY = `teamsheet token ${ROOT.pathname}`;
const LIFETIMES = ['tab', 'browser'] as const;

function storedToken(): string {
  return LIFETIMES.map((lifetime) => withStorage(lifetime, (storage) => storage.getItem(KEY))).find(Boolean) ?? '';
}

export const token = new SharedValue(storedToken());
/** How often this tab has been signed out. Each time, the views start afresh, without what they had loaded. */
export const signOuts = new SharedValue(0);

function removeStoredToken(): void {
  for (const lifetime of LIFETIMES) withStorage(lifetime, (storage) => storage.removeItem(KEY));
}

/** Without `persist`, the token is forgotten when the tab closes. */
export function signIn(value: string, { persist = false } = {}): void {
  removeStoredToken();
  withStorage(persist ? 'browser' : 'tab', (storage) => storage.setItem(KEY, value));
  token.set(value);
}

function signOutThisTab(): void {
  removeStoredToken();
  clearTabValues();
  token.set('');
  signOuts.set(signOuts.value + 1);
}

// Each tab may hold a token of its own, so a storage event would not reach them all.
const otherTabs = new BroadcastChannel(KEY);
otherTabs.onmessage = () => token.value && signOutThisTab();
addEventListener('storage', ({ key, newValue }) => key === KEY && newValue && token.set(storedToken()));

/** Signs every tab out. */
export function signOut(): void {
  signOutThisTab();
  otherTabs.postMessage('sign out');
}

export function authorization(value = token.value): Record<string, string> {
  return value ? { authorization: `Bearer ${value}` } : {};
}
