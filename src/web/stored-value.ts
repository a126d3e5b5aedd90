// Shared state that survives a reload. The storage is per server, as several can share a host below different prefixes.

import { SharedValue, useShared } from './shared-value.js';

/** The server's own URL. This script is in its `assets/`. */
export const ROOT = new URL('..', String(import.meta.url));

const PREFIX = `teamsheet ${ROOT.pathname} `;

/** `tab` lasts until the tab closes. `browser` lasts for good, and is shared with the other tabs. */
type Lifetime = 'tab' | 'browser';

/** Where the browser forbids storage or has no room left, a value lasts as long as the page. */
export function withStorage<Result>(lifetime: Lifetime, use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(lifetime === 'tab' ? sessionStorage : localStorage);
  } catch {
    return undefined;
  }
}

const values = new Map<string, StoredValue<unknown>>();

/** A value that is kept as JSON. Setting it to its initial value removes it from the storage. */
export class StoredValue<Value> extends SharedValue<Value> {
  private readonly key: string;

  constructor(
    name: string,
    readonly initial: Value,
    readonly lifetime: Lifetime = 'tab',
  ) {
    super(initial);
    this.key = PREFIX + name;
    this.load();
    values.set(name, this);
    if (lifetime === 'browser') addEventListener('storage', ({ key }) => key === this.key && this.load());
  }

  private load(): void {
    const stored = withStorage(this.lifetime, (storage) => JSON.parse(storage.getItem(this.key) ?? 'null') as Value);
    super.set(stored ?? this.initial);
  }

  override set(value: Value): void {
    withStorage(this.lifetime, (storage) =>
      value === this.initial ? storage.removeItem(this.key) : storage.setItem(this.key, JSON.stringify(value)),
    );
    super.set(value);
  }
}

/** The one value of this name that lasts as long as the tab. */
function tabValue<Value>(name: string): StoredValue<Value | undefined> {
  return (values.get(name) ?? new StoredValue(name, undefined)) as StoredValue<Value | undefined>;
}

/**
 * What has been typed into the form of this name, or `undefined`. It outlives the form, a reload and a new sign-in, so
 * set it to `undefined` once it is saved or cancelled.
 */
export function useDraft<Draft>(name: string): [Draft | undefined, (draft: Draft | undefined) => void] {
  const stored = tabValue<Draft>(`draft ${name}`);
  return [useShared(stored), (draft) => stored.set(draft)];
}

/** Leaves nothing of the roster in this tab for its next user. */
export function clearTabValues(): void {
  for (const value of values.values()) if (value.lifetime === 'tab') value.set(value.initial);
  withStorage('tab', (storage) => {
    for (const key of Object.keys(storage)) if (key.startsWith(PREFIX)) storage.removeItem(key);
  });
}
