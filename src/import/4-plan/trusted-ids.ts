// Decides whether a sheet that is matched by name holds the roster's ids, and if so matches rows by them first.

import type { Player } from '../../domain/entities.js';
import { ratingsOf } from '../../domain/ratings.js';
import { forEachYielding } from '../../runtime/event-loop.js';
import { inChunks } from '../../store/database/chunks.js';
import { PLAYERS } from '../../store/entities.js';
import { fetchByIds, fetchPlayerNames, ROWS_IN_A_STATEMENT } from '../../store/read/fetch.js';
import type { Connection } from '../../store/store.js';
import type { Reading } from '../3-reading/reading.js';
import { IdSet } from './id-set.js';
import { type NameIndex, type SheetPlayer, shortKeyOf, signatureOf } from './name-index.js';
import { areAlike } from './namesakes.js';

type PlayerWithId = SheetPlayer & { readonly id: number };

/**
 * The ids are trusted if most belong to a player with the row's name. A sheet's own numbering may still agree by chance,
 * so an id matches a player with another name only in an export, or with `--rename`. Returns the ids that matched.
 */
export async function matchTrustedIds(connection: Connection, reading: Reading, index: NameIndex): Promise<IdSet> {
  const { mayRename, isExport } = reading;
  const players: PlayerWithId[] = [];
  await forEachYielding(index.keys(), (key) => {
    for (const player of index.unmatched(key)) if (player.id !== undefined) players.push(player as PlayerWithId);
  });
  players.sort((a, b) => a.line - b.line);

  const [seen, matched] = [new IdSet(), new IdSet()];
  const candidates: PlayerWithId[] = [];
  let agreeing = 0;
  const compare = async (some: readonly PlayerWithId[]): Promise<void> => {
    const first = some.filter(({ id }) => seen.add(id));
    const names = await fetchPlayerNames(connection, idsOf(first));
    const known = first.filter(({ id }) => names.has(id));
    const nameOf = ({ id }: PlayerWithId): string => names.get(id) as string;
    const isSame = (player: PlayerWithId): boolean => index.playersNamed(shortKeyOf(nameOf(player))).includes(player);
    const renamed = hasExportHeadings(reading) ? known.filter((player) => !index.has(shortKeyOf(nameOf(player)))) : [];
    const stored = await fetchByIds(connection, PLAYERS, idsOf(renamed));
    await forEachYielding(known, (player) => {
      const isCertain = isSame(player) || differsOnlyInName(player, stored.get(player.id), reading);
      if (isCertain || areAlike(player.name ?? '', nameOf(player))) agreeing++;
      if (isCertain || mayRename || isExport) candidates.push(player);
    });
  };
  await inChunks(players, compare, ROWS_IN_A_STATEMENT);

  const areTrusted = mayRename || agreeing > players.length / 2;
  await forEachYielding(areTrusted ? candidates : [], ({ line, id }) => {
    index.matches.set(line, { id, setsName: true });
    matched.add(id);
  });
  return matched;
}

function idsOf(players: readonly PlayerWithId[]): number[] {
  return players.map(({ id }) => id);
}

/** True of an export from before the sport gained a skill, too. */
function hasExportHeadings({ columns }: Reading): boolean {
  const headings = columns.map(({ column }) => column);
  return headings.slice(0, 3).join() === 'id,name,position' && columns.every(({ column, readAs }) => column === readAs);
}

/** As when the player was renamed after the export was made. */
function differsOnlyInName(player: SheetPlayer, stored: Player | undefined, reading: Reading): boolean {
  if (!stored || stored.skills.length === 0 || reading.fields.skills.length < 2) return false;
  return signatureOf({ ...stored, ratings: ratingsOf(stored.skills) }, reading) === player.signature;
}
