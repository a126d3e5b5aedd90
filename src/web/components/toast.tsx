// The latest message, in a bar at the foot of the window, with a button to undo, to retry or to sign in.

import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { ApiError } from '../api/error.js';
import { signOuts } from '../api/token.js';
import { SharedValue, useShared } from '../shared-value.js';
import { Button, IconButton } from './button.js';
import { askToSignIn } from './needs-role.js';

type Work = () => Promise<unknown>;

interface Toast {
  readonly text: string;
  readonly isError?: boolean;
  readonly action?: { readonly label: string; run(): void };
}

/** A toast with an error or a button stays until it is closed. */
const TIMEOUT_MS = 5_000;

const current = new SharedValue<Toast | undefined>(undefined);

export function closeToast(): void {
  current.set(undefined);
}
signOuts.subscribe(closeToast);

/** The button goes as soon as it is pressed, so that it cannot act twice. */
function actionFor(label: string, work: Work): Toast['action'] {
  return {
    label,
    run() {
      const waiting = { text: 'One moment…' };
      current.set(waiting);
      void attempt(work).then(() => current.value === waiting && closeToast());
    },
  };
}

export function toast(text: string, undo?: Work): void {
  current.set({ text, action: undo && actionFor('Undo', () => undo().then(() => toast('Undone.'))) });
}

export function toastError(error: Error): void {
  const isDenied = error instanceof ApiError && error.isDenied;
  const action = isDenied ? { label: 'Sign in', run: () => askToSignIn(error.message) } : undefined;
  current.set({ text: error.message, isError: true, action });
}

/** Does the work, and shows its failure with a way to try again if that could help. It never rejects. */
export async function attempt(work: Work): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (error instanceof ApiError && (error.isTransient || error.code === 'UNAUTHENTICATED'))
      current.set({ text: error.message, isError: true, action: actionFor('Try again', work) });
    else toastError(error as Error);
  }
}

export function Toasts(): VNode {
  const active = useShared(current);
  const bar = useRef<HTMLElement>(null);

  useLayoutEffect(() => {
    const element = bar.current as HTMLElement;
    // The page's scroll padding keeps whatever takes the focus clear of the bar.
    document.documentElement.style.setProperty('--toast-height', `${element.offsetHeight}px`);
    const focused = document.activeElement;
    if (!active) return;
    if (focused && focused !== document.body && !element.contains(focused)) {
      const { top, bottom } = focused.getBoundingClientRect();
      if (top < innerHeight && bottom > element.getBoundingClientRect().top)
        focused.scrollIntoView({ block: 'nearest' });
    }
    // What had the focus has usually just been deleted, but somebody who is typing is not interrupted.
    if (active.action?.label === 'Undo' && !focused?.matches('input:not([type=checkbox]), select'))
      element.querySelector('button')?.focus({ preventScroll: true });
    const timer = active.isError || active.action ? undefined : setTimeout(closeToast, TIMEOUT_MS);
    return () => clearTimeout(timer);
  }, [active]);

  return (
    <aside ref={bar} class="toasts" aria-label="Messages" aria-live="polite">
      {active && (
        <div class={active.isError ? 'toast bad' : 'toast'}>
          <span>{active.text}</span>
          {active.action && <Button label={active.action.label} data-once onClick={active.action.run} />}
          <IconButton icon="remove" label="Close this message" data-once onClick={closeToast} />
        </div>
      )}
    </aside>
  );
}
