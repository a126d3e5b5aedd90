import type { VNode } from 'preact';
import { Button, IconButton } from '../components/button.js';
import { FIRST_PAGE } from '../components/pager.js';
import type { EditableFragment } from '../generated/api.js';
import { formatNumber } from '../numbers.js';
import { setParams } from '../route.js';
import { OVERALL, positionsOf, type SportInfo, useSession } from '../sport.js';
import { PlayerForm } from './player-form.js';
import { squadsOf } from './player-values.js';

interface TableColumn {
  /** Its `PlayerSort` value, without `_ASC` or `_DESC`. */
  readonly sortKey: string;
  readonly label: string;
  readonly isNumber?: boolean;
  text(player: EditableFragment): string;
}

export function columnsOf(sport: SportInfo): TableColumn[] {
  const skills = sport.skills.filter(({ name }) => name !== OVERALL);
  return [
    { sortKey: 'NAME', label: 'Name', text: ({ name }) => name },
    { sortKey: 'POSITION', label: 'Position', text: (player) => positionsOf(sport, player) },
    { sortKey: 'OVERALL', label: 'Overall', isNumber: true, text: ({ overall }) => formatNumber(overall) },
    ...skills.map(({ name, label }) => ({
      sortKey: `RATINGS_${name.toUpperCase()}`,
      label,
      isNumber: true,
      text: (player: EditableFragment) =>
        formatNumber(player.skills.find(({ skill }) => skill === name.toUpperCase())?.value),
    })),
    { sortKey: 'COST', label: 'Cost', isNumber: true, text: ({ cost }) => formatNumber(cost) },
  ];
}

/** A number column sorts in descending order first. */
export function sortFor({ sortKey, isNumber = false }: TableColumn, isReversed: boolean): string {
  return `${sortKey}_${isNumber === isReversed ? 'ASC' : 'DESC'}`;
}

interface PlayerTableProps {
  readonly players: readonly EditableFragment[];
  readonly columns: readonly TableColumn[];
  readonly sort: string;
  readonly editing: EditableFragment | undefined;
  stopEditing(id: string): void;
}

export function PlayerTable({ players, columns, sort, editing, stopEditing }: PlayerTableProps): VNode | null {
  const { mayEdit } = useSession();
  const sorted = columns.find(({ sortKey }) => sort.replace(/_(ASC|DESC)$/, '') === sortKey);
  // The row that is being edited stays, even if a change by somebody else takes it off this page.
  const rows = editing && !players.some(({ id }) => id === editing.id) ? [editing, ...players] : players;
  const [, ...others] = columns.filter(
    (column) => !column.isNumber || column === sorted || rows.some((row) => column.text(row) !== formatNumber(null)),
  );
  const onPhone = sorted?.isNumber ? sorted.sortKey : 'OVERALL';
  const classOf = ({ sortKey, isNumber }: TableColumn): string =>
    [isNumber && 'number', sortKey === 'OVERALL' && 'strong', sortKey !== onPhone && sortKey !== 'NAME' && 'wide-only']
      .filter(Boolean)
      .join(' ');
  if (rows.length === 0) return null;

  const heading = (column: TableColumn): VNode => (
    <th
      key={column.sortKey}
      scope="col"
      class={classOf(column)}
      aria-sort={column === sorted ? (sort.endsWith('_ASC') ? 'ascending' : 'descending') : undefined}
    >
      <Button
        label={column.label}
        onClick={() =>
          setParams({ ...FIRST_PAGE, sort: sortFor(column, sort === sortFor(column, false)) }, { push: true })
        }
      />
    </th>
  );

  return (
    <div class="scrolls">
      <table class="players">
        <thead>
          <tr>
            {[...columns.slice(0, 1), ...others].map(heading)}
            {mayEdit && (
              <th scope="col" class="tools">
                <span class="sr-only">Edit</span>
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map((player) =>
            player.id === editing?.id ? (
              <tr key={player.id} class="editing">
                <td colSpan={others.length + 2}>
                  <PlayerForm player={editing} onClose={stopEditing} />
                </td>
              </tr>
            ) : (
              <tr key={player.id}>
                <th scope="row">
                  <bdi>{player.name}</bdi>
                  <Labels player={player} />
                </th>
                {others.map((column) => (
                  <td key={column.sortKey} class={classOf(column)}>
                    {column.text(player)}
                  </td>
                ))}
                {mayEdit && (
                  <td class="tools">
                    <IconButton
                      icon="edit"
                      id={`edit-${player.id}`}
                      label={`Edit ${player.name}`}
                      onClick={() => setParams({ edit: player.id })}
                    />
                  </td>
                )}
              </tr>
            ),
          )}
        </tbody>
      </table>
    </div>
  );
}

function Labels({ player }: { player: EditableFragment }): VNode {
  const { sport } = useSession();
  return (
    <small class="labels">
      <span class="narrow-only">{positionsOf(sport, player)}</span>
      {!player.available && <mark>Not available</mark>}
      {squadsOf(player).map(({ id, name }) => (
        <span key={id} class="squad" dir="auto">
          {name}
        </span>
      ))}
      {player.tags.map((tag) => (
        <span key={`tag ${tag}`} class="tag" dir="auto">
          {tag}
        </span>
      ))}
    </small>
  );
}
