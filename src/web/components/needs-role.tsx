// Says that an action needs a higher role, and offers to sign in.

import type { VNode } from 'preact';
import { SharedValue } from '../shared-value.js';
import { Button } from './button.js';

/** Why the sign-in dialog is open, which may be empty. It is `undefined` while that is closed. */
export const signInReason = new SharedValue<string | undefined>(undefined);

/** The view stays as it is behind the dialog. */
export function askToSignIn(reason = ''): void {
  signInReason.set(reason);
}

/** Stands in for the controls that the caller may not use. `to` continues "It takes an admin to". */
export function NeedsRole({ who, to }: { who: 'editor' | 'admin'; to: string }): VNode {
  const reason = `It takes an ${who} to ${to}.`;
  return (
    <p class="needs-role screen-only">
      {reason} <Button label={`Sign in as an ${who}`} class="quiet" onClick={() => askToSignIn(reason)} />
    </p>
  );
}
