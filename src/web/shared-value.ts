// Observable state that several components share, and that outlives a view.

import { useLayoutEffect, useState } from 'preact/hooks';

export class SharedValue<Value> {
  private readonly listeners = new Set<() => void>();

  constructor(public value: Value) {}

  set(value: Value): void {
    this.value = value;
    for (const listener of this.listeners) listener();
  }

  /** Returns a function that unsubscribes. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

export function useShared<Value>(shared: SharedValue<Value>): Value {
  const [, rerender] = useState({});
  useLayoutEffect(() => shared.subscribe(() => rerender({})), [shared]);
  return shared.value;
}
