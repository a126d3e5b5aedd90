import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { query } from './api/client.js';
import type { ApiError } from './api/error.js';
import { authorization, signIn } from './api/token.js';
import { Button } from './components/button.js';
import { Checkbox, TextField } from './components/fields.js';
import { signInReason } from './components/needs-role.js';
import { Heading } from './components/states.js';
import { RoleDocument } from './generated/api.js';
import { useRoute } from './route.js';
import { useShared } from './shared-value.js';

const IS_THIS_COMPUTER = ['localhost', '127.0.0.1', '[::1]'].includes(location.hostname);

/** A token is tried before it replaces the current one, so a mistyped one signs nobody out. */
function SignInForm({ reason, onDone, onCancel }: { reason?: string; onDone(): void; onCancel?(): void }): VNode {
  const [text, setText] = useState('');
  const [persist, setPersist] = useState(false);
  const [error, setError] = useState<string>();

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    const value = text.trim().replace(/^Bearer\s+/i, '');
    if (!/^[!-~]+$/.test(value)) return setError('Paste the token whole. It has no spaces or accents.');
    try {
      await query(RoleDocument, {}, { headers: authorization(value) });
      signIn(value, { persist });
      onDone();
    } catch (problem) {
      const { code, message } = problem as ApiError;
      setError(code === 'FORBIDDEN' ? 'This token has no role on this server.' : message);
    }
  }

  return (
    <form class="stack" onSubmit={submit}>
      {reason && <p class="note warning">{reason}</p>}
      <p class="muted">
        Whoever runs this server can give you a token. A reader’s can pick teams, an editor’s can also make changes, and
        an admin’s can also delete.
        {IS_THIS_COMPUTER && ' If you started it yourself and set none, the admin’s token is in the README.'}
      </p>
      <TextField label="Token" type="password" value={text} onChange={setText} error={error} />
      <Checkbox checked={persist} onChange={setPersist}>
        Stay signed in on this device
      </Checkbox>
      <div class="actions">
        <Button label="Sign in" type="submit" class="primary" />
        {onCancel && <Button label="Cancel" onClick={onCancel} />}
      </div>
    </form>
  );
}

/** For a server that shows nothing without a token. `reason` is why it rejected the last one. */
export function SignInPage({ reason }: { reason: string | undefined }): VNode {
  const { view } = useRoute();
  return (
    <div class="card narrow stack">
      <Heading title="Sign in" />
      <SignInForm reason={reason} onDone={() => view === 'sign-in' && location.replace('#/roster')} />
    </div>
  );
}

export function SignInDialog(): VNode {
  const reason = useShared(signInReason);
  const dialog = useRef<HTMLDialogElement>(null);
  const isOpen = reason !== undefined;
  const close = (): void => signInReason.set(undefined);
  useLayoutEffect(() => (isOpen ? dialog.current?.showModal() : dialog.current?.close()), [isOpen]);
  return (
    <dialog ref={dialog} class="card narrow" aria-label="Sign in" onClose={close}>
      {isOpen && (
        <div class="stack">
          <h2>Sign in</h2>
          <SignInForm reason={reason} onDone={close} onCancel={close} />
        </div>
      )}
    </dialog>
  );
}
