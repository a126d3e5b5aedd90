// Matches rows with stored players by name. It scans every stored name once, as no database index ignores spacing.

import { forEachYielding } from '../../runtime/event-loop.js';
import { everyPlayerName } from '../../store/import-queries.js';
import { addedReading, matchContested } from './contested-names.js';
import { type NameIndex, shortKeyOf } from './name-index.js';
import { MAX_LISTED, type PlanContext } from './plan.js';
import { RepeatRules, repeatQuestions } from './repeated-names.js';
import { matchSamePlayer } from './same-players.js';
import type { TeamPlanner } from './team-planner.js';
import { matchTrustedIds } from './trusted-ids.js';

/** Fills `index.matches`, and frees the rest of the index. */
export async function matchByName(context: PlanContext, teams: TeamPlanner, index: NameIndex): Promise<void> {
  const { connection, reading, choices, findings } = context;
  const repeats = new RepeatRules(index, choices, context.remembered);
  const taken = await matchTrustedIds(connection, reading, index);

  const oldIds = new Map(choices.same.map(({ oldName }): [string, number[]] => [shortKeyOf(oldName), []]));
  const contested = new Map(
    [...index.repeatedNames.keys(), ...index.added.keys(), ...index.skipped.keys(), ...index.invalid].map(
      (key): [string, number[]] => [key, []],
    ),
  );
  const givenIds = new Set<number>();
  for await (const players of everyPlayerName(connection, context.lastPlayerId)) {
    await forEachYielding(players, ({ id, name }) => {
      const key = shortKeyOf(name);
      oldIds.get(key)?.push(id);
      if (choices.same.some(({ oldId }) => oldId === id)) givenIds.add(id);
      if (!taken.has(id)) offer(id, key, index, contested);
    });
  }
  for (const [key, ids] of contested) repeats.applyTo(key, ids.length);
  await matchContested(context, teams, index, contested);

  if (choices.same.length > 0)
    await forEachYielding(index.matches.values(), (match) => 'id' in match && taken.add(match.id));
  for (const same of choices.same) {
    const { oldName, oldId } = same;
    const ids = oldId && givenIds.has(oldId) ? [oldId] : (oldIds.get(shortKeyOf(oldName)) ?? []);
    const notice = matchSamePlayer(same, ids, index, taken);
    if (notice) findings.notices.push(notice);
  }
  const unsettled = repeats.unsettled();
  findings.questions.push(...repeatQuestions(unsettled));
  const addedInDoubt = [...index.added.keys(), ...unsettled.slice(0, MAX_LISTED).map(({ name }) => shortKeyOf(name))];
  findings.learned.push(...addedInDoubt.map(addedReading));
  findings.learned.push(...repeats.learned);
  index.clear();
}

/** A name with one row and one stored player is a match. With more of either it is contested, and lists its stored ids. */
function offer(id: number, key: string, index: NameIndex, contested: Map<string, number[]>): void {
  if (contested.has(key)) return void contested.get(key)?.push(id);
  const [player] = index.playersNamed(key);
  if (!player) return;
  const match = index.matches.get(player.line);
  if (!match) return void index.matches.set(player.line, { id });
  if (!('id' in match) || match.setsName) return;
  index.matches.delete(player.line);
  contested.set(key, [match.id, id]);
}
