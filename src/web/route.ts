// Each view and its settings have a URL after `#`, which works below any prefix and needs no routes on the server.

import { SharedValue, useShared } from './shared-value.js';
import { StoredValue } from './stored-value.js';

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
const lastHashes = new StoredValue<Readonly<Record<string, string>>>('last hashes', {});

function syncRoute(): void {
  const next = parseRoute(location.hash);
  lastHashes.set({ ...lastHashes.value, [next.view]: location.hash });
  route.set(next);
}
addEventListener('hashchange', syncRoute);
syncRoute();

export function useRoute(): ViewRoute {
  return useShared(route);
}

/** The link to a view. Empty settings are removed from `params`. */
export function hashOf(path: string, settings: Settings, params = new URLSearchParams()): string {
  const changed = new URLSearchParams(params);
  for (const [name, value] of Object.entries(settings)) {
    if (String(value ?? '') === '') changed.delete(name);
    else changed.set(name, String(value));
  }
  const query = String(changed).replace(/%2C|%3A/g, decodeURIComponent);
  return `#/${path}${query && `?${query}`}`;
}

/** The settings that a view last had, which its tab restores. */
export function lastParamsOf(view: string): URLSearchParams {
  return parseRoute(lastHashes.value[view] ?? '').params;
}

/** Changes some of the view's settings, and removes empty ones. `push` adds an entry to the browser's history. */
export function setParams(settings: Settings, { push = false } = {}): void {
  const { view, id, params } = route.value;
  history[push ? 'pushState' : 'replaceState'](null, '', hashOf(id ? `${view}/${id}` : view, settings, params));
  syncRoute();
}

export function parseList(params: URLSearchParams, name: string): string[] {
  return params.get(name)?.split(',').filter(Boolean) ?? [];
}

export function toggled(list: readonly string[], item: string, isIn: boolean): string[] {
  return [...list.filter((each) => each !== item), ...(isIn ? [item] : [])];
}
