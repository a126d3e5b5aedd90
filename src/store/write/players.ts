import type { Player, SkillValue } from '../../domain/entities.js';
import { fold } from '../../domain/fold.js';
import type { PlayerDraft } from '../../domain/player-input.js';
import { bestSkill, ratingsOf } from '../../domain/ratings.js';
import type { Row } from '../database/dialect.js';
import { deleteRows, insertNewRows, insertRows, updateRows } from '../database/tables.js';
import type { Transaction } from './transaction.js';

/** A skill keeps its id if it brings one, or if the player had a skill of that name. */
type DraftSkill = SkillValue & { readonly id?: number };

export interface PlayerEdit {
  readonly before: Player;
  readonly after: PlayerDraft & { readonly skills: readonly DraftSkill[] };
}

/** The one place that derives a player's search key and rating columns. */
export function playerRow({ name, position, skills }: PlayerDraft): Row {
  return { name, name_key: fold(name), position, ...ratingsOf(skills), best: bestSkill(skills)?.value ?? null };
}

export function skillRow(playerId: number, { skill, value }: SkillValue, place: number): Row {
  return { player_id: playerId, skill, value, place };
}

/** Returns the new ids, in order. */
export async function insertPlayers(transaction: Transaction, drafts: readonly PlayerDraft[]): Promise<number[]> {
  const { connection, now } = transaction;
  const rows = drafts.map((draft) => Object.assign(playerRow(draft), { version: 1, created_at: now, updated_at: now }));
  const ids = await insertNewRows(connection, 'players', rows);

  const skillRows = ids.flatMap((id, index) => {
    const skills = drafts[index]?.skills ?? [];
    transaction.record('player', id, 'CREATED');
    transaction.noteSkills(id, skills.length);
    return skills.map((skill, place) => skillRow(id, skill, place));
  });
  await insertRows(connection, 'skills', skillRows);
  return ids;
}

/** Writes only what differs, and returns how many players that touched. */
export async function updatePlayers(transaction: Transaction, edits: readonly PlayerEdit[]): Promise<number> {
  const { connection, now } = transaction;
  const players: Row[] = [];
  const skills: ReturnType<typeof diffSkills>[] = [];

  for (const { before, after } of edits) {
    const diff = diffSkills(before, after.skills);
    const skillsAreSame = diff.added.length + diff.changed.length + diff.removed.length === 0;
    if (skillsAreSame && before.name === after.name && before.position === after.position) continue;
    const version = before.version + Number(transaction.record('player', before.id, 'UPDATED'));
    transaction.noteSkills(before.id, after.skills.length, before.skills);
    players.push({ ...playerRow(after), id: before.id, version, updated_at: now });
    skills.push(diff);
  }

  await updateRows(connection, 'players', players);
  await deleteRows(
    connection,
    'skills',
    skills.flatMap(({ removed }) => removed),
  );
  await updateRows(
    connection,
    'skills',
    skills.flatMap(({ changed }) => changed),
  );
  await insertRows(
    connection,
    'skills',
    skills.flatMap(({ added }) => added),
  );
  return players.length;
}

function diffSkills(
  player: Player,
  wanted: readonly DraftSkill[],
): { added: Row[]; changed: Row[]; removed: number[] } {
  const added: Row[] = [];
  const changed: Row[] = [];
  const unclaimed = new Set(player.skills);

  wanted.forEach((draft, place) => {
    const old = player.skills.find(({ id, skill }) => (draft.id ? id === draft.id : skill === draft.skill));
    if (!old) added.push(skillRow(player.id, draft, place));
    else if (old.skill !== draft.skill || old.value !== draft.value || player.skills[place] !== old) {
      changed.push({ id: old.id, skill: draft.skill, value: draft.value, place });
    }
    if (old) unclaimed.delete(old);
  });
  return { added, changed, removed: [...unclaimed].map(({ id }) => id) };
}
