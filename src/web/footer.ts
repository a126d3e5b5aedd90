// The footer's links, for somebody who is signed in. A plain link cannot carry the token, and a URL must not.

import { type ServerError, toApiError, UNREACHABLE } from './api/error.js';
import { downloadRoster } from './api/sheets.js';
import { authorization, token } from './api/token.js';
import { attempt } from './components/toast.js';
import { ROOT, withStorage } from './stored-value.js';

/** Each route's data is fetched here instead. The other links lead to pages that read the token from the storage. */
const DATA_ROUTES: Readonly<Record<string, (path: string) => Promise<void>>> = {
  jsonapi: showJson,
  'api/player': showJson,
  'export/players.csv': () => downloadRoster(),
};

const MIDDLE_BUTTON = 1;

async function fetchJson(path: string): Promise<Blob> {
  const [response, body] = await fetch(ROOT + path, { headers: authorization() })
    .then(async (response) => [response, await response.blob()] as const)
    .catch(() => Promise.reject(UNREACHABLE));
  if (response.ok) return new Blob([body], { type: 'application/json' });
  const error: ServerError & { errors?: { detail: string }[] } = await new Response(body).json().catch(() => ({}));
  throw toApiError(response.status, { message: error.message ?? error.errors?.[0]?.detail });
}

async function showJson(path: string): Promise<void> {
  // A browser lets a tab be opened during the click, but not once the answer has come.
  const tab = open();
  // It starts with a copy of this tab's storage, which no sign-out would reach.
  withStorage('tab', () => tab?.sessionStorage.clear());
  try {
    (tab ?? window).location.assign(URL.createObjectURL(await fetchJson(path)));
  } catch (error) {
    tab?.close();
    throw error;
  }
}

function follow(event: MouseEvent): void {
  const link = (event.target as Element).closest('a');
  if (!link || !token.value || event.button > MIDDLE_BUTTON) return;
  const path = link.pathname.slice(ROOT.pathname.length);
  const show = DATA_ROUTES[path];
  const wantsNewTab = event.button === MIDDLE_BUTTON || event.ctrlKey || event.metaKey || event.shiftKey;
  if (!show && !wantsNewTab) return;
  event.preventDefault();
  if (show) void attempt(() => show(path));
  else open(link.href); // Unlike a tab that the browser opens, this one inherits a token that lasts only for the tab.
}

export function authoriseFooterLinks(): void {
  const footer = document.querySelector('footer') as HTMLElement;
  footer.addEventListener('click', follow);
  footer.addEventListener('auxclick', follow);
}
