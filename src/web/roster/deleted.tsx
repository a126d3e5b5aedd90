// The players and teams that were deleted, and can still be restored.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { mutate, type Operation, query, refetchAll } from '../api/client.js';
import { type Live, useLive } from '../api/live.js';
import { ActionButton } from '../components/action-button.js';
import { Button } from '../components/button.js';
import { Confirm } from '../components/confirm.js';
import { Search } from '../components/fields.js';
import { NeedsRole } from '../components/needs-role.js';
import { Pager, pageOf } from '../components/pager.js';
import { Empty, Heading, Loading, OutOfDate } from '../components/states.js';
import { toast } from '../components/toast.js';
import {
  DeletedPlayersDocument,
  type DeletedPlayersQuery,
  DeletedTeamsDocument,
  type DeletedTeamsQuery,
  ErasePlayerDocument,
  EraseTeamDocument,
  RestorePlayerDocument,
  RestoreTeamDocument,
  StillLiveDocument,
} from '../generated/api.js';
import { formatNumber } from '../numbers.js';
import { setParams, useRoute } from '../route.js';
import { labelOf, useSession } from '../sport.js';
import { KINDS } from '../teams/saved-lineup.js';
import { SampleNote } from './sample.js';

const PAGE_SIZE = 20;
const FIRST_PAGES = { playerAfter: null, playerBefore: null, teamAfter: null, teamBefore: null };

type Noun = 'player' | 'team';
type DeletedList = DeletedPlayersQuery | DeletedTeamsQuery;
type DeletedItem = DeletedList['deleted']['nodes'][number];

const WRITES: Record<Noun, Record<'restore' | 'erase', Operation<unknown, { id: string }>>> = {
  player: { restore: RestorePlayerDocument, erase: ErasePlayerDocument },
  team: { restore: RestoreTeamDocument, erase: EraseTeamDocument },
};

export function DeletedPage(): VNode {
  const { mayDelete } = useSession();
  const { params } = useRoute();
  const q = params.get('q') ?? '';
  const variablesFor = (noun: Noun) => ({
    q: q.trim() || undefined,
    ...pageOf({ after: params.get(`${noun}After`), before: params.get(`${noun}Before`) }, PAGE_SIZE),
  });
  const players = useLive(DeletedPlayersDocument, variablesFor('player'), { pause: !mayDelete });
  const teams = useLive(DeletedTeamsDocument, variablesFor('team'), { pause: !mayDelete });

  return (
    <>
      <Heading title="Deleted" detail="Each can be restored for 30 days." />
      {mayDelete ? (
        <>
          <Search label="Search deleted" value={q} onChange={(text) => setParams({ ...FIRST_PAGES, q: text })} />
          <div class="columns">
            <DeletedSection noun="player" live={players} q={q} />
            <DeletedSection noun="team" live={teams} q={q} />
          </div>
          <SampleNote />
        </>
      ) : (
        <NeedsRole who="admin" to="see and restore deleted players and teams" />
      )}
    </>
  );
}

function DeletedSection({ noun, live, q }: { noun: Noun; live: Live<DeletedList>; q: string }): VNode {
  const { sport } = useSession();
  const [erasing, setErasing] = useState<DeletedItem>();
  const list = live.data?.deleted;
  const title = `Deleted ${noun}s`;
  const headingId = `deleted-${noun}s`;

  async function restore({ id, name }: DeletedItem): Promise<void> {
    await mutate(WRITES[noun].restore, { id });
    document.getElementById(headingId)?.focus({ preventScroll: true });
    toast(`${name} is restored.`);
  }

  async function erase({ id, name }: DeletedItem): Promise<void> {
    // Erasing would take a live one too.
    if ((await query(StillLiveDocument, { id }))[noun])
      throw new Error(`${name} has been restored, and was not erased.`);
    await mutate(WRITES[noun].erase, { id });
    toast(`${name} is erased for good.`);
  }

  return (
    <section class="card" aria-label={title} aria-busy={live.isStale && !live.problem}>
      <h2 id={headingId} tabIndex={-1}>
        {title} {list && <span class="count">{formatNumber(list.totalCount)}</span>}
      </h2>
      <OutOfDate live={live} />
      {!list && <Loading what={`${noun}s`} problem={live.problem} onRetry={showFirstPages} />}
      {list?.totalCount === 0 && <Empty>{q ? `No deleted ${noun} matches “${q}”.` : 'There are none.'}</Empty>}
      {list && list.totalCount > 0 && list.nodes.length === 0 && (
        <Button label="Go to the first page" class="quiet" onClick={showFirstPages} />
      )}
      <ul class="lines">
        {list?.nodes.map((item) => (
          <li key={item.id}>
            <span class="who">
              <bdi>{item.name}</bdi>{' '}
              <small>
                {'kind' in item ? KINDS[item.kind] : labelOf(sport.positions, item.position)} ·{' '}
                {keptUntil(item.expiresAt)}
              </small>
            </span>
            <ActionButton label="Restore" aria-label={`Restore ${item.name}`} onAction={() => restore(item)} />
            <Button
              label="Erase"
              aria-label={`Erase ${item.name}`}
              class="quiet danger"
              data-once
              onClick={() => setErasing(item)}
            />
          </li>
        ))}
      </ul>
      {list && list.nodes.length > 0 && (
        <Pager
          info={list.pageInfo}
          onPage={({ after, before }) =>
            setParams({ [`${noun}After`]: after, [`${noun}Before`]: before }, { push: true })
          }
        />
      )}
      {erasing && (
        <Confirm
          title={`Erase ${erasing.name} for good?`}
          action="Erase for good"
          onConfirm={() => erase(erasing)}
          onClose={() => setErasing(undefined)}
        >
          <p>This cannot be undone.{noun === 'team' && ' Its players stay on the roster.'}</p>
        </Confirm>
      )}
    </section>
  );
}

function showFirstPages(): void {
  setParams(FIRST_PAGES);
  refetchAll();
}

function keptUntil(date: string): string {
  const day = new Date(date).toLocaleDateString(undefined, { day: 'numeric', month: 'short' });
  return `kept until ${day}`.replaceAll(' ', '\u00a0');
}
