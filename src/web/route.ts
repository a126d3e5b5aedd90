// Each view and its settings have a URL after `#`, which works below any prefix and needs no routes on the server.

import { SharedValue, useShared } from './shared-value.js';

interface ViewRoute {
  readonly view: string;
  readonly id: string | undefined;
  readonly params: URLSearchParams;
}

export type Settings = Readonly<Record<string, string | number | readonly string[] | null | undefined>>;

function parseRoute(hash: string): ViewRoute {
  const [path = '', query] = hash.replace(/^#\/?/, '').split('?');
  const [view, id] = path.split('/');
  return { view: view || 'roster', id: id || undefined, params: new URLSearchParams(query) };
}

const route = new SharedValue(parseRoute(location.hash));
const lastHashes = new Map([[route.value.view, location.hash]]);

function syncRoute(): void {
  const next = parseRoute(location.hash);
  lastHashes.set(next.view, location.hash);
  route.set(next);
}
addEventListener('hashchange', syncRoute);

export function useRoute(): ViewRoute {
  return useShared(route);
}

/** The hash that a view last had, so that its tab restores its settings. */
export function lastHashOf(view: string): string {
  return lastHashes.get(view) || `#/${view}`;
}

/** Changes some of the view's settings, and removes empty ones. `push` adds an entry to the browser's history. */
export function setParams(settings: Settings, { push = false } = {}): void {
  const { view, id } = route.value;
  const params = new URLSearchParams(route.value.params);
  for (const [name, value] of Object.entries(settings)) {
    if (String(value ?? '') === '') params.delete(name);
    else params.set(name, String(value));
  }
  const query = String(params).replace(/%2C|%3A/g, decodeURIComponent);
  history[push ? 'pushState' : 'replaceState'](null, '', `#/${view}${id ? `/${id}` : ''}${query && `?${query}`}`);
  syncRoute();
}

export function parseList(params: URLSearchParams, name: string): string[] {
  return params.get(name)?.split(',').filter(Boolean) ?? [];
}

export function toggled(list: readonly string[], item: string, isIn: boolean): string[] {
  return [...list.filter((each) => each !== item), ...(isIn ? [item] : [])];
}
