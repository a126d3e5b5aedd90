// Runs in the browser. A page holds the source text of this function, so it may use nothing else of the server's.

import type { StoredToken } from './stored-token.js';

/** Sends one token with all of GraphiQL's requests, which GraphiQL would want in the headers of each of its tabs. */
export function startTokenBar(stored: StoredToken): void {
  const bar = document.getElementById('token-bar') as HTMLFormElement;
  const input = bar.querySelector('input') as HTMLInputElement;
  const status = bar.querySelector('output') as HTMLOutputElement;
  const signOut = bar.querySelector('[type=button]') as HTMLButtonElement;
  /** The latest `Authorization` that was typed under Headers and was not refused. */
  let typed = '';

  const authorization = (): string => (stored.read() ? `Bearer ${stored.read()}` : typed);
  const refetchSchema = (): void => document.querySelector<HTMLElement>('[aria-label^="Re-fetch"]')?.click();

  function show(isRefused = false): void {
    const hasToken = authorization() !== '';
    signOut.hidden = !hasToken;
    if (isRefused) status.value = hasToken ? 'The server refused the token.' : 'The server asks for a token.';
    else status.value = hasToken ? 'Every tab sends your token.' : '';
  }

  const send = fetch;
  globalThis.fetch = async (resource, options) => {
    const { origin, pathname } = new URL(resource instanceof Request ? resource.url : resource, location.href);
    if (origin !== location.origin || pathname !== location.pathname) return send(resource, options);
    const headers = new Headers(options?.headers);
    const [own, shared] = [headers.get('authorization'), authorization()];
    if (!own && shared) headers.set('authorization', shared);
    const response = await send(resource, { ...options, headers });
    const isRefused = response.status === 401;
    if (own && !isRefused) typed = own;
    if (!own || !isRefused) show(isRefused && shared === authorization());
    if (!shared && authorization()) refetchSchema();
    return response;
  };

  bar.onsubmit = (event) => {
    event.preventDefault();
    const token = input.value.trim().replace(/^Bearer\s+/i, '');
    if (!/^[!-~]+$/.test(token)) {
      status.value = 'Paste the token whole. It has no spaces or accents.';
      return;
    }
    stored.signIn(token);
    bar.reset();
    show();
    refetchSchema();
  };
  signOut.onclick = stored.signOut;
  show();
}
