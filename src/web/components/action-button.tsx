import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button, type ButtonProps, IconButton } from './button.js';
import { attempt } from './toast.js';

type ActionButtonProps = ButtonProps & {
  /** Shows only the icon. */
  readonly isBare?: boolean;
  onAction(): Promise<unknown>;
};

/** A button that writes. It is busy until the write ends, and a failure is shown with a way to retry or to sign in. */
export function ActionButton({ onAction, isBare, icon, ...props }: ActionButtonProps): VNode {
  const [isBusy, setBusy] = useState(false);
  function act(): void {
    if (isBusy) return;
    setBusy(true);
    void attempt(onAction).then(() => setBusy(false));
  }
  const own = { ...props, 'aria-disabled': isBusy, 'data-once': true, onClick: act };
  return isBare && icon ? <IconButton icon={icon} {...own} /> : <Button icon={icon} {...own} />;
}
