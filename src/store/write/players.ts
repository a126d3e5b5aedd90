import type { Player, SkillValue } from '../../domain/entities.js';
import { fold } from '../../domain/fold.js';
import type { PlayerDraft } from '../../domain/player-input.js';
import { bestSkill, ratingsOf } from '../../domain/ratings.js';
import type { Connection } from '../database/database.js';
import type { Row } from '../database/dialect.js';
import { deleteRows, insertNewRows, insertRows, updateRows } from '../database/tables.js';
import { encodeSkills, type StoredSkill } from '../read/shapes.js';
import type { Transaction } from './transaction.js';

/** A skill keeps its id if it brings one, or if the player had a skill of that name. */
type DraftSkill = SkillValue & { readonly id?: number };

export interface PlayerEdit {
  readonly before: Player;
  readonly after: Omit<PlayerDraft, 'skills'> & { readonly skills: readonly DraftSkill[] };
}

/** The one place that derives the columns which repeat a player's name and skills. */
export function playerRow(
  { name, position }: Omit<PlayerDraft, 'skills'>,
  skills: readonly StoredSkill[],
  own: Row,
): Row {
  const best = bestSkill(skills)?.value ?? null;
  return Object.assign(
    { name, name_key: fold(name), position, best, skill_list: encodeSkills(skills) },
    ratingsOf(skills),
    own,
  );
}

export function skillRows(playerId: number, skills: readonly StoredSkill[]): Row[] {
  return skills.map(({ id, skill, value }, place) => ({ id, player_id: playerId, skill, value, place }));
}

/** Returns the new ids, in order. */
export async function insertPlayers(transaction: Transaction, drafts: readonly PlayerDraft[]): Promise<number[]> {
  const { connection, now } = transaction;
  const lists = await withIds(
    connection,
    drafts.map(({ skills }) => skills),
  );
  const rows = drafts.map((draft, index) =>
    playerRow(draft, lists[index] ?? [], { version: 1, created_at: now, updated_at: now }),
  );
  const ids = await insertNewRows(connection, 'players', rows);

  const added = ids.flatMap((id, index) => {
    const skills = lists[index] ?? [];
    transaction.record('player', id, 'CREATED');
    transaction.noteSkills(id, skills);
    return skillRows(id, skills);
  });
  await insertRows(connection, 'skills', added);
  return ids;
}

/** Writes only what differs, and returns how many players that touched. */
export async function updatePlayers(transaction: Transaction, edits: readonly PlayerEdit[]): Promise<number> {
  const { connection, now } = transaction;
  const lists = await withIds(connection, edits.map(withKeptIds));
  const players: Row[] = [];
  const added: Row[] = [];
  const changed: Row[] = [];
  const removed: number[] = [];

  edits.forEach(({ before, after }, index) => {
    const { id } = before;
    const skills = lists[index] ?? [];
    if (
      before.name === after.name &&
      before.position === after.position &&
      encodeSkills(before.skills) === encodeSkills(skills)
    )
      return;
    const version = before.version + Number(transaction.record('player', id, 'UPDATED'));
    transaction.noteSkills(id, skills, before.skills);
    players.push(playerRow(after, skills, { id, version, updated_at: now }));

    const old = new Map(skillRows(id, before.skills).map((row) => [row.id as number, JSON.stringify(row)]));
    for (const row of skillRows(id, skills)) {
      const was = old.get(row.id as number);
      if (was !== JSON.stringify(row)) (was ? changed : added).push(row);
      old.delete(row.id as number);
    }
    removed.push(...old.keys());
  });

  await updateRows(connection, 'players', players);
  await deleteRows(connection, 'skills', removed);
  await updateRows(connection, 'skills', changed);
  await insertRows(connection, 'skills', added);
  return players.length;
}

function withKeptIds({ before, after }: PlayerEdit): DraftSkill[] {
  const unclaimed = before.skills.filter((old) => !after.skills.some(({ id }) => id === old.id));
  return after.skills.map(({ id, skill, value }) => ({
    id: id ?? unclaimed.find((old) => old.skill === skill)?.id,
    skill,
    value,
  }));
}

/** Gives new skills their ids before anything is written, as the player's row lists them. */
async function withIds(connection: Connection, lists: readonly (readonly DraftSkill[])[]): Promise<StoredSkill[][]> {
  const count = lists.reduce((sum, skills) => sum + skills.filter(({ id }) => !id).length, 0);
  const fresh = count > 0 ? await connection.value<number[]>(connection.dialect.freshIds('skills', count)) : [];
  let used = 0;
  return lists.map((skills) =>
    skills.map(({ id, skill, value }) => ({ id: id ?? (fresh[used++] as number), skill, value })),
  );
}
