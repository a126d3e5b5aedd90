// The layout around every view: the account menu, the tabs and the connection status.

import { Provider } from '@urql/preact';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { isDisconnected, subscribeToChanges } from './api/changes.js';
import { client, refetchAll, useLive } from './api/client.js';
import { setToken, token } from './api/token.js';
import { Button } from './components/button.js';
import { Icon, type IconName } from './components/icon.js';
import { Empty, Heading, Loading } from './components/states.js';
import { Toasts } from './components/toast.js';
import { SessionDocument, type SessionQuery } from './generated/api.js';
import { ImportPage } from './import/import.js';
import { PickPage } from './pick/pick.js';
import { RosterPage } from './roster/roster.js';
import { lastHashOf, useRoute } from './route.js';
import { useShared } from './shared-value.js';
import { SidesPage } from './sides/sides.js';
import { SignIn } from './sign-in.js';
import { SessionContext, titleOf } from './sport.js';
import { TeamsPage } from './teams/teams.js';

const VIEWS: ReadonlyMap<string, () => VNode> = new Map([
  ['roster', RosterPage],
  ['pick', PickPage],
  ['sides', SidesPage],
  ['teams', TeamsPage],
  ['import', ImportPage],
]);

addEventListener('online', refetchAll);
addEventListener('offline', refetchAll);
addEventListener('focus', () => isDisconnected.value && refetchAll());

export function Application(): VNode {
  return (
    <Provider value={client}>
      <Shell key={useShared(token)} />
      <Toasts />
    </Provider>
  );
}

function Shell(): VNode {
  const { view, id } = useRoute();
  const { data: session, problem } = useLive(SessionDocument, {});
  const isDenied = problem?.code === 'UNAUTHENTICATED' || problem?.code === 'FORBIDDEN';
  const hasSession = session !== undefined;
  const isPaused = useShared(isDisconnected) && hasSession;
  useEffect(() => (hasSession ? subscribeToChanges() : undefined), [hasSession]);

  const View = VIEWS.get(view) ?? NotFound;
  let content = <Loading what="Teamsheet" problem={problem} onRetry={refetchAll} />;
  if (isDenied || view === 'sign-in') content = <SignIn authError={isDenied && token.value ? problem : undefined} />;
  else if (session) content = <View key={`${view}/${id}`} />;

  return (
    <SessionContext.Provider value={session}>
      <header class="top">
        <a class="brand" href="#/roster">
          <Icon name="brand" />
          Teamsheet
        </a>
        {session && <Tabs view={view} role={session.role} />}
        <AccountMenu session={session} />
        <div role="status" class="connection">
          {session && problem?.code === 'UNREACHABLE' ? (
            <p>You are offline, or the server is away. This is what was last loaded.</p>
          ) : (
            isPaused && <p>Live updates are paused, so others’ changes may show late.</p>
          )}
        </div>
      </header>
      <main>{content}</main>
    </SessionContext.Provider>
  );
}

function Tabs({ view, role }: { view: string; role: SessionQuery['role'] }): VNode {
  const names = [...VIEWS.keys()].filter((name) => name !== 'import' || role !== 'READER');
  return (
    <nav aria-label="Views">
      {names.map((name) => (
        <a
          key={name}
          href={name === 'teams' ? '#/teams' : lastHashOf(name)}
          aria-current={name === view ? 'page' : undefined}
        >
          <Icon name={name as IconName} />
          {titleOf(name)}
        </a>
      ))}
    </nav>
  );
}

function AccountMenu({ session }: { session: SessionQuery | undefined }): VNode {
  return (
    <div class="account">
      {session && <span>{titleOf(session.role.toLowerCase())}</span>}
      {token.value ? (
        <Button label="Sign out" class="quiet" onClick={() => setToken('')} />
      ) : (
        session && (
          <a class="button quiet" href="#/sign-in">
            Sign in
          </a>
        )
      )}
    </div>
  );
}

function NotFound(): VNode {
  return (
    <>
      <Heading title="Not found" />
      <Empty>
        There is no such page. <a href="#/roster">Go to the roster.</a>
      </Empty>
    </>
  );
}
