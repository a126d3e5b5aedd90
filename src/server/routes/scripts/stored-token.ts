// Runs in the browser. A page holds the source text of this function, so it may use nothing else of the server's.

export interface StoredToken {
  /** It is empty if nobody is signed in. */
  read(): string;
  /** Keeps a token until the tab closes. */
  signIn(token: string): void;
  /** Signs every tab out, the application's too. */
  signOut(): void;
}

/** The token that src/web/api/token.ts keeps. It is read from there each time, so that there is no copy to outlive it. */
export function storedToken(name: string): StoredToken {
  const root = location.pathname.replace(/(graphql|jsonapi\/docs)\/?$/, '');
  const key = `${name} ${root}`;
  const otherTabs = new BroadcastChannel(key);
  /** Where the browser forbids storage, a token lasts as long as the page. */
  let unstored = '';

  function inStorage<Result>(use: (storage: Storage) => Result): Result[] {
    try {
      return [sessionStorage, localStorage].map(use);
    } catch {
      return [];
    }
  }
  const read = (): string => inStorage((storage) => storage.getItem(key)).find(Boolean) ?? unstored;

  /** The application leaves its drafts here if it was open in this tab before. */
  function forgetDrafts(storage: Storage): void {
    if (storage !== sessionStorage) return;
    for (const each of Object.keys(storage)) if (each.startsWith(`teamsheet ${root} `)) storage.removeItem(each);
  }

  /** GraphiQL stores what is typed under Headers with each tab, and with each entry of its history. */
  function forgetHeaders(storage: Storage): void {
    storage.removeItem('graphiql:headers');
    for (const each of ['graphiql:tabState', 'graphiql:queries', 'graphiql:favorites']) {
      const kept = JSON.parse(storage.getItem(each) ?? 'null', (name, value) => (name === 'headers' ? null : value));
      if (kept) storage.setItem(each, JSON.stringify(kept));
    }
  }

  function signOutThisTab(): void {
    inStorage((storage) => storage.removeItem(key));
    inStorage(forgetDrafts);
    inStorage(forgetHeaders);
    location.reload(); // This ends any subscription, and clears what the token had fetched.
  }
  otherTabs.onmessage = signOutThisTab;

  // Back and Forward can restore a page that was put away before a sign-out.
  let whenHidden = '';
  addEventListener('pagehide', () => {
    whenHidden = read();
  });
  addEventListener('pageshow', ({ persisted }) => persisted && read() !== whenHidden && location.reload());

  return {
    read,
    signIn(token) {
      const stored = inStorage((storage) =>
        storage === sessionStorage ? storage.setItem(key, token) : storage.removeItem(key),
      );
      if (stored.length === 0) unstored = token;
    },
    signOut() {
      otherTabs.postMessage('sign out');
      signOutThisTab();
    },
  };
}
