// The layout around every view: the account menu, the tabs and the connection status.

import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { isDisconnected, subscribeToChanges } from './api/changes.js';
import { refetchAll, retryAll } from './api/client.js';
import type { ApiError } from './api/error.js';
import { useLive } from './api/live.js';
import { signOut, signOuts, token } from './api/token.js';
import { Button } from './components/button.js';
import { Icon, type IconName } from './components/icon.js';
import { askToSignIn, signInReason } from './components/needs-role.js';
import { Empty, Heading, Loading } from './components/states.js';
import { closeToast } from './components/toast.js';
import { SessionDocument, type SessionQuery } from './generated/api.js';
import { ImportPage } from './import/import.js';
import { PickPage } from './pick/pick.js';
import { lastFormation } from './pick/places.js';
import { lastTeam } from './pool/pool.js';
import { DeletedPage } from './roster/deleted.js';
import { RosterPage } from './roster/roster.js';
import { hashOf, lastParamsOf, useRoute } from './route.js';
import { useShared } from './shared-value.js';
import { SidesPage } from './sides/sides.js';
import { SignInDialog, SignInPage } from './sign-in.js';
import { SportPage } from './sport/sport-page.js';
import { SessionContext, titleOf } from './sport.js';
import { TeamsPage } from './teams/teams.js';
import { TimePage } from './time/time.js';

const VIEWS: ReadonlyMap<string, () => VNode> = new Map([
  ['roster', RosterPage],
  ['pick', PickPage],
  ['sides', SidesPage],
  ['time', TimePage],
  ['teams', TeamsPage],
  ['import', ImportPage],
  ['sport', SportPage],
  ['deleted', DeletedPage],
]);

const TABS: readonly IconName[] = ['roster', 'pick', 'sides', 'time', 'teams', 'import'];
/** These choose from the same players, so the team that they come from goes along from one to the next. */
const POOL_VIEWS = ['pick', 'sides', 'time'];

addEventListener('online', retryAll);
addEventListener('offline', retryAll);
addEventListener('focus', () => isDisconnected.value && refetchAll());
token.subscribe(retryAll);

export function Application(): VNode {
  return (
    <>
      <Shell key={useShared(signOuts)} />
      <SignInDialog />
    </>
  );
}

function Shell(): VNode {
  const { view, id } = useRoute();
  const { data: session, problem } = useLive(SessionDocument, {});
  const credential = useShared(token);
  const hasSession = session !== undefined;
  const denial = problem?.isDenied ? problem.message : undefined;
  useEffect(() => (hasSession ? subscribeToChanges() : undefined), [hasSession, credential]);
  useEffect(() => {
    if (!hasSession || !denial) return;
    askToSignIn(`${denial.replace(/\.$/, '')}. Sign in to go on: nothing that you typed is lost.`);
    return () => signInReason.set(undefined); // Another tab may have signed in.
  }, [hasSession, denial]);

  const View = VIEWS.get(view) ?? NotFound;
  let content = <Loading what="Teamsheet" problem={problem} />;
  if ((denial && !session) || view === 'sign-in') content = <SignInPage reason={credential && denial} />;
  else if (session) content = <View key={`${view}/${id}`} />;

  return (
    <SessionContext.Provider value={session}>
      <header class="top">
        <a class="brand" href="#/roster">
          <Icon name="brand" />
          Teamsheet
        </a>
        {session && <Tabs view={view} />}
        <AccountMenu session={session} />
        <div role="status" class="connection">
          {session && <ConnectionStatus problem={problem} />}
        </div>
      </header>
      <main>{content}</main>
    </SessionContext.Provider>
  );
}

function ConnectionStatus({ problem }: { problem: ApiError | undefined }): VNode | null {
  const isPaused = useShared(isDisconnected);
  if (!problem) return isPaused ? <p>Live updates are paused, so others’ changes may show late.</p> : null;
  return (
    <p>
      {problem.code === 'UNREACHABLE' ? 'You are offline, or the server is away' : problem.message.replace(/\.$/, '')}.
      This is what was last loaded.
      {problem.isDenied ? (
        <Button label="Sign in again" onClick={() => askToSignIn()} />
      ) : (
        <Button label="Reconnect" onClick={retryAll} />
      )}
    </p>
  );
}

function Tabs({ view }: { view: string }): VNode {
  const [team, formation] = [useShared(lastTeam), useShared(lastFormation)];
  function linkTo(name: string): string {
    const params = name === 'teams' ? undefined : lastParamsOf(name);
    const lacksPlaces = name !== 'sides' && !['formation', 'places', 'lineup'].some((each) => params?.has(each));
    return hashOf(name, POOL_VIEWS.includes(name) ? { team, ...(lacksPlaces && { formation }) } : {}, params);
  }
  return (
    <nav aria-label="Views">
      {TABS.map((name) => (
        <a key={name} href={linkTo(name)} onClick={closeToast} aria-current={name === view ? 'page' : undefined}>
          <Icon name={name} />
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
        <Button label="Sign out" class="quiet" data-once onClick={signOut} />
      ) : (
        session && <Button label="Sign in" class="quiet" onClick={() => askToSignIn()} />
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
