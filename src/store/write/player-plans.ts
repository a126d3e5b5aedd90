// Computes the rows that a write to players changes. Single writes and bulk writes share it.

import { attributesOf, haveSameAttributes, type PlayerAttributes } from '../../domain/attributes.js';
import type { Player, SkillValue } from '../../domain/entities.js';
import type { PlayerDraft } from '../../domain/player-input.js';
import type { Connection } from '../database/connection.js';
import type { Rows } from '../database/tables.js';
import {
  encodeSkills,
  playerRow,
  rankingRows,
  type StoredPlayer,
  type StoredSkill,
  skillRows,
} from '../player-rows.js';
import type { Transaction } from './transaction.js';

/** A skill keeps its id if it has one, or if the player had a skill of that name. */
type DraftSkill = SkillValue & { readonly id?: number };

export interface PlayerEdit {
  readonly before: Player;
  readonly after: PlayerAttributes & { readonly skills: readonly DraftSkill[] };
}

export interface PlayerUpdate {
  readonly row: Rows['players'];
  /** The ids of the skills' rows to remove. One that changes is removed, and added again with its id. */
  readonly staleSkills: readonly number[];
  readonly freshSkills: readonly Rows['skills'][];
  /** These replace all of the player's rankings. */
  readonly freshRankings: readonly Rows['other_rankings'][];
}

export async function planCreations(
  { connection, now }: Transaction,
  drafts: readonly PlayerDraft[],
): Promise<Omit<StoredPlayer, 'id'>[]> {
  const lists = await withIds(
    connection,
    drafts.map(({ skills }) => skills),
  );
  return drafts.map((draft, index) =>
    Object.assign(attributesOf(draft), { skills: lists[index] ?? [], version: 1, createdAt: now, updatedAt: now }),
  );
}

/** Omits the edits that change nothing, and records the others in the transaction. */
export async function planUpdates(transaction: Transaction, edits: readonly PlayerEdit[]): Promise<PlayerUpdate[]> {
  const { connection, now, sport } = transaction;
  const lists = await withIds(connection, edits.map(withKeptIds));

  return edits.flatMap(({ before, after }, index) => {
    const skills = lists[index] ?? [];
    if (haveSameAttributes(before, after) && encodeSkills(before.skills) === encodeSkills(skills)) return [];
    const isFirstChange = transaction.recordPlayer({ id: before.id, skills }, 'UPDATED', before.skills);
    const player = { ...before, ...after, skills, version: before.version + Number(isFirstChange), updatedAt: now };

    const [oldRows, newRows] = [skillRows(before), skillRows(player)];
    const isKept = (_row: unknown, place: number): boolean =>
      JSON.stringify(oldRows[place]) === JSON.stringify(newRows[place]);
    return {
      row: playerRow(player, sport),
      staleSkills: oldRows.filter((row, place) => !isKept(row, place)).map(({ id }) => id),
      freshSkills: newRows.filter((row, place) => !isKept(row, place)),
      freshRankings: rankingRows(player, sport),
    };
  });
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
