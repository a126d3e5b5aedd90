// Asks before a write that cannot be undone.

import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Button } from './button.js';
import { ProblemNote } from './states.js';

interface ConfirmProps {
  readonly title: string;
  readonly action: string;
  /** Whether `children` do not yet say what the action would do. */
  readonly isPending?: boolean;
  readonly children: ComponentChildren;
  onConfirm(): Promise<unknown>;
  onClose(): void;
}

export function Confirm({ title, action, isPending, children, onConfirm, onClose }: ConfirmProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  const [problem, setProblem] = useState<Error>();
  const [isBusy, setBusy] = useState(false);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    const element = dialog.current;
    element?.showModal();
    return () => {
      element?.close();
      opener?.focus();
    };
  }, []);

  async function confirm(): Promise<void> {
    if (isBusy || isPending) return;
    setBusy(true);
    try {
      await onConfirm();
      onClose();
      // The button that opened this is about to go, along with what it was for.
      requestAnimationFrame(() => document.querySelector('h1')?.focus({ preventScroll: true }));
    } catch (error) {
      setProblem(error as Error);
      setBusy(false);
    }
  }

  return (
    <dialog ref={dialog} class="card narrow" aria-labelledby={id} onClose={onClose}>
      <div class="stack">
        <h2 id={id} tabIndex={-1}>
          {title}
        </h2>
        {children}
        {problem && <ProblemNote message={problem.message} />}
        <div class="actions">
          <Button label="Cancel" onClick={onClose} />
          <Button label={action} class="danger" data-once aria-disabled={isBusy || isPending} onClick={confirm} />
        </div>
      </div>
    </dialog>
  );
}
