// Toast notifications, with an optional Undo button.

import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { SharedValue, useShared } from '../shared-value.js';
import { IconButton } from './button.js';

interface Toast {
  readonly text: string;
  readonly isError?: boolean;
  readonly undo?: () => Promise<unknown>;
}

/** A toast with an error or an Undo button stays until it is closed. */
const TIMEOUT_MS = 5_000;

const current = new SharedValue<Toast | undefined>(undefined);

export function toast(text: string, undo?: Toast['undo']): void {
  current.set({ text, undo });
}

export function toastError({ message }: Error): void {
  current.set({ text: message, isError: true });
}

export function Toasts(): VNode {
  const active = useShared(current);
  const undoButton = useRef<HTMLButtonElement>(null);
  const close = (): void => current.set(undefined);
  useEffect(() => {
    undoButton.current?.focus(); // The element that had the focus has just been deleted.
    const timer = active && !active.isError && !active.undo ? setTimeout(close, TIMEOUT_MS) : undefined;
    return () => clearTimeout(timer);
  }, [active]);
  return (
    <aside class="toasts" aria-label="Messages" aria-live="polite">
      {active && (
        <div class={active.isError ? 'toast bad' : 'toast'}>
          <span>{active.text}</span>
          {active.undo && (
            <button
              type="button"
              ref={undoButton}
              onClick={() => active.undo?.().then(() => toast('Undone.'), toastError)}
            >
              Undo
            </button>
          )}
          <IconButton icon="remove" label="Close this message" onClick={close} />
        </div>
      )}
    </aside>
  );
}
