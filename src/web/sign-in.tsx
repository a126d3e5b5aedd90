import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ApiError } from './api/error.js';
import { setToken, token } from './api/token.js';
import { Button } from './components/button.js';
import { Checkbox, TextField } from './components/fields.js';
import { Heading } from './components/states.js';
import { useRoute } from './route.js';

/** `authError` is why the server rejected the last token. */
export function SignIn({ authError }: { authError: ApiError | undefined }): VNode {
  const { view } = useRoute();
  const [text, setText] = useState(token.value);
  const [persist, setPersist] = useState(false);
  const [error, setError] = useState(authError?.message);

  function submit(event: Event): void {
    event.preventDefault();
    const value = text.trim().replace(/^Bearer\s+/i, '');
    if (!/^[!-~]+$/.test(value)) setError('Paste the token whole. It has no spaces or accents.');
    else {
      if (view === 'sign-in') location.replace('#/roster');
      setToken(value, { persist });
    }
  }

  return (
    <form class="card narrow stack" onSubmit={submit}>
      <Heading title="Sign in" />
      <p class="muted">
        Whoever runs this server can give you a token. A reader’s can pick teams, an editor’s can also make changes, and
        an admin’s can also delete.
      </p>
      <TextField label="Token" type="password" value={text} onChange={setText} error={error} />
      <Checkbox checked={persist} onChange={setPersist}>
        Stay signed in on this device
      </Checkbox>
      <Button label="Sign in" type="submit" class="primary" />
    </form>
  );
}
