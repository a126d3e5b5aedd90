// The first view. The server searches, sorts and paginates, so the roster's size makes no difference here.

import type { VNode } from 'preact';
import { refetchAll } from '../api/client.js';
import { useLive } from '../api/live.js';
import { downloadRoster } from '../api/sheets.js';
import { ActionButton } from '../components/action-button.js';
import { Button } from '../components/button.js';
import type { SelectOptions } from '../components/fields.js';
import { NeedsRole } from '../components/needs-role.js';
import { FIRST_PAGE, Pager, pageOf, parseCursors } from '../components/pager.js';
import { Empty, Heading, Loading, OutOfDate } from '../components/states.js';
import { PlayerCountDocument, RosterDocument } from '../generated/api.js';
import { counted } from '../numbers.js';
import { setParams, useRoute } from '../route.js';
import { titleOf, useSession } from '../sport.js';
import { stopEditing, UnsavedPlayers, useEditing } from './editing.js';
import { Filters, filterOf, NO_FILTERS } from './filters.js';
import { Onboarding } from './onboarding.js';
import { NEW } from './player-drafts.js';
import { PlayerForm } from './player-form.js';
import { columnsOf, PlayerTable, sortFor } from './player-table.js';
import { SampleNote } from './sample.js';

const PAGE_SIZE = 25;

export function RosterPage(): VNode {
  const { sport, anyone, mayEdit } = useSession();
  const { params } = useRoute();
  const columns = columnsOf(sport);
  const sorts: SelectOptions = columns.flatMap((column) =>
    [false, true].map((isReversed) => {
      const directions = column.isNumber ? ['highest first', 'lowest first'] : ['A to Z', 'Z to A'];
      return [sortFor(column, isReversed), `${column.label}, ${directions[Number(isReversed)]}`] as const;
    }),
  );
  const sort = sorts.find(([value]) => value === params.get('sort'))?.[0] ?? 'NAME_ASC';
  const filter = filterOf(params, sport);
  const live = useLive(RosterDocument, { filter, sort: [sort], ...pageOf(parseCursors(params), PAGE_SIZE) });
  const count = useLive(PlayerCountDocument, { filter }).data?.players.totalCount;
  const players = live.data?.players;
  const editingId = mayEdit ? params.get('edit') : null;
  const editing = useEditing(editingId, players?.nodes);
  const isEmpty = anyone.nodes.length === 0;

  return (
    <>
      <Heading
        title="Roster"
        detail={count === undefined ? '' : `${counted(count, 'player')} · ${titleOf(sport.name)}`}
      >
        {!isEmpty && <ActionButton icon="export" label="Export" onAction={downloadRoster} />}
        {mayEdit && (
          <Button
            icon="add"
            label="Add player"
            id={`edit-${NEW}`}
            class={isEmpty ? undefined : 'primary'}
            onClick={() => setParams({ edit: NEW })}
          />
        )}
      </Heading>
      <div class="asides screen-only">
        <div class="aside">
          <a class="button quiet" href="#/sport">
            Edit the sport
          </a>
          <a class="button quiet" href="#/deleted">
            Restore deleted
          </a>
        </div>
        {!mayEdit && <NeedsRole who="editor" to="add or edit players" />}
        <SampleNote />
      </div>
      {mayEdit && <UnsavedPlayers open={editingId} />}
      {editingId === NEW && (
        <div class="card">
          <PlayerForm onClose={stopEditing} />
        </div>
      )}
      {isEmpty && (mayEdit ? <Onboarding /> : <Empty>There are no players yet.</Empty>)}
      {(!isEmpty || editing) && (
        <section class="card flush" aria-label="Players" aria-busy={live.isStale && !live.problem}>
          <Filters {...{ sort, sorts }} />
          <OutOfDate live={live} />
          {!players && <Loading what="players" problem={live.problem} onRetry={retryFromFirstPage} />}
          <PlayerTable {...{ columns, sort, editing, stopEditing }} players={players?.nodes ?? []} />
          {players?.nodes.length === 0 && (
            <Empty>
              {filter.q ? `Nobody matches “${filter.q}”.` : 'Nobody is here.'}{' '}
              <Button label="Show everybody" class="quiet" onClick={() => setParams(NO_FILTERS, { push: true })} />
            </Empty>
          )}
          {players && (
            <Pager
              info={players.pageInfo}
              onPage={(to) => {
                setParams(to, { push: true });
                scrollTo(0, 0);
              }}
            />
          )}
        </section>
      )}
    </>
  );
}

/** The error may come from a stale cursor in an old link. */
function retryFromFirstPage(): void {
  setParams(FIRST_PAGE);
  refetchAll();
}
