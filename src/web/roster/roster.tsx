// The first view. The server searches, sorts and paginates, so the roster's size makes no difference here.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { refetchAll } from '../api/client.js';
import { useLive } from '../api/live.js';
import { downloadRoster } from '../api/sheets.js';
import { Button } from '../components/button.js';
import { optionsOf, Search, Select, type SelectOptions } from '../components/fields.js';
import { FIRST_PAGE, Pager, pageOf, parseCursors } from '../components/pager.js';
import { Empty, Heading, Loading } from '../components/states.js';
import { toastError } from '../components/toast.js';
import { type EditableFragment, PlayerCountDocument, RosterDocument } from '../generated/api.js';
import { counted } from '../numbers.js';
import { setParams, useRoute } from '../route.js';
import { titleOf, useSession } from '../sport.js';
import { Onboarding } from './onboarding.js';
import { PlayerForm } from './player-form.js';
import { columnsOf, PlayerTable, sortFor } from './player-table.js';

const PAGE_SIZE = 25;

export function RosterPage(): VNode {
  const { sport, anyone, mayEdit } = useSession();
  const { params } = useRoute();
  const [editing, setEditing] = useState<EditableFragment | 'new'>();
  const [q, position] = [params.get('q') ?? '', params.get('position') ?? ''];
  const columns = columnsOf(sport);
  const sorts: SelectOptions = columns.flatMap((column) =>
    [false, true].map((isReversed) => {
      const directions = column.isNumber ? ['highest first', 'lowest first'] : ['A to Z', 'Z to A'];
      return [sortFor(column, isReversed), `${column.label}, ${directions[Number(isReversed)]}`] as const;
    }),
  );
  const sort = sorts.find(([value]) => value === params.get('sort'))?.[0] ?? 'NAME_ASC';
  const isKnown = sport.positions.some(({ name }) => name === position);
  const filter = { q: q.trim() || undefined, position: isKnown ? { eq: position.toUpperCase() } : undefined };
  const page = pageOf(parseCursors(params), PAGE_SIZE);
  const { data, problem, isStale } = useLive(RosterDocument, { filter, sort: [sort], ...page });
  const count = useLive(PlayerCountDocument, { filter }).data?.players.totalCount;
  const isEmpty = anyone.nodes.length === 0;

  function stopEditing(): void {
    const opener = editing === 'new' ? 'add-player' : `edit-${editing?.id}`;
    setEditing(undefined);
    requestAnimationFrame(() => {
      // After a deletion Undo may already have the focus, and the button that opened the form is about to be removed.
      if (!document.activeElement?.closest('.toasts')) document.getElementById(opener)?.focus();
    });
  }

  return (
    <>
      <Heading
        title="Roster"
        detail={count === undefined ? '' : `${counted(count, 'player')} · ${titleOf(sport.name)}`}
      >
        {!isEmpty && <Button icon="export" label="Export" onClick={() => downloadRoster().catch(toastError)} />}
        {mayEdit && (
          <Button
            icon="add"
            label="Add player"
            id="add-player"
            class={isEmpty ? undefined : 'primary'}
            onClick={() => setEditing('new')}
          />
        )}
      </Heading>
      {editing === 'new' && (
        <div class="card">
          <PlayerForm onClose={stopEditing} />
        </div>
      )}
      {isEmpty && (mayEdit ? <Onboarding /> : <Empty>There are no players yet. An editor can add them.</Empty>)}
      {!isEmpty && (
        <section class="card flush" aria-label="Players" aria-busy={isStale}>
          <div class="controls wide-first">
            <Search label="Search players" value={q} onChange={(text) => setParams({ ...FIRST_PAGE, q: text })} />
            <Select
              label="Show position"
              hidesLabel
              value={isKnown ? position : ''}
              options={[['', 'All positions'], ...optionsOf(sport.positions)]}
              onChange={(name) => setParams({ ...FIRST_PAGE, position: name }, { push: true })}
            />
            <Select
              label="Sort by"
              hidesLabel
              value={sort}
              options={sorts}
              onChange={(value) => setParams({ ...FIRST_PAGE, sort: value }, { push: true })}
            />
          </div>
          {!data && <Loading what="players" problem={problem} onRetry={retryFromFirstPage} />}
          {data && (
            <>
              <PlayerTable
                {...{ columns, sort, stopEditing }}
                players={data.players.nodes}
                editing={editing === 'new' ? undefined : editing}
                onEdit={setEditing}
              />
              {data.players.nodes.length === 0 && <Empty>{q ? `Nobody matches “${q}”.` : 'Nobody is here.'}</Empty>}
              <Pager
                info={data.players.pageInfo}
                onPage={(to) => {
                  setParams(to, { push: true });
                  scrollTo(0, 0);
                }}
              />
            </>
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
