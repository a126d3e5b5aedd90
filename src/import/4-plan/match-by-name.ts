// Matches rows with stored players by name. It scans every stored name once, as no database index ignores spacing.

import { LIMITS } from '../../domain/limits.js';
import { ratingsOf } from '../../domain/ratings.js';
import { forEachYielding } from '../../runtime/event-loop.js';
import { everyPlayerName } from '../../store/import-queries.js';
import { fetchPlayers, ROWS_IN_A_STATEMENT } from '../../store/read/fetch.js';
import { intern, type NameIndex, shortKeyOf, signatureOf, tooManyToMatch } from './name-index.js';
import { type Namesake, pairNamesakes } from './namesakes.js';
import type { PlanContext } from './plan.js';
import { RepeatRules, repeatQuestions } from './repeated-names.js';
import { matchSamePlayer } from './same-players.js';
import type { TeamPlanner } from './team-planner.js';
import { matchTrustedIds } from './trusted-ids.js';

const MAX_IDS_LISTED = 10;

/** Fills `index.matches`, and frees the rest of the index. */
export async function matchByName(context: PlanContext, teams: TeamPlanner, index: NameIndex): Promise<void> {
  const { connection, reading, choices, findings } = context;
  const repeats = new RepeatRules(index, choices, context.remembered);
  repeats.applyByName();
  const taken = await matchTrustedIds(connection, reading, index);

  const oldIds = new Map(choices.same.map(({ oldName }): [string, number[]] => [shortKeyOf(oldName), []]));
  const contested = new Map([...index.repeatedNames.keys()].map((key): [string, number[]] => [key, []]));
  const givenIds = new Set<number>();
  for await (const players of everyPlayerName(connection, context.lastPlayerId)) {
    await forEachYielding(players, ({ id, name }) => {
      const key = shortKeyOf(name);
      oldIds.get(key)?.push(id);
      if (choices.same.some(({ oldId }) => oldId === id)) givenIds.add(id);
      if (!taken.has(id)) offer(id, key, index, contested);
    });
  }
  for (const [key, ids] of contested) repeats.applyToOther(key, ids.length);
  for (const some of inGroups(contested)) await matchNamesakes(context, teams, index, some);

  if (choices.same.length > 0)
    await forEachYielding(index.matches.values(), (match) => 'id' in match && taken.add(match.id));
  for (const same of choices.same) {
    const { oldName, oldId } = same;
    const ids = oldId && givenIds.has(oldId) ? [oldId] : (oldIds.get(shortKeyOf(oldName)) ?? []);
    const notice = matchSamePlayer(same, ids, index, taken);
    if (notice) findings.notices.push(notice);
  }
  findings.questions.push(...repeatQuestions(repeats.unsettled()));
  findings.learned.push(...repeats.learned);
  index.clear();
}

/** A name with one row and one stored player is a match. With more of either it is contested, and lists its stored ids. */
function offer(id: number, key: string, index: NameIndex, contested: Map<string, number[]>): void {
  const [player] = index.playersNamed(key);
  if (!player) return;
  if (contested.has(key)) return void contested.get(key)?.push(id);
  const match = index.matches.get(player.line);
  if (!match) return void index.matches.set(player.line, { id });
  if (!('id' in match) || match.setsName) return;
  index.matches.delete(player.line);
  contested.set(key, [match.id, id]);
}

/** Groups names so that each group's stored players take about one statement to read. */
function* inGroups(contested: ReadonlyMap<string, number[]>): Generator<Map<string, number[]>> {
  let [group, size] = [new Map<string, number[]>(), 0];
  for (const [key, ids] of contested) {
    if (ids.length > 0) group.set(key, ids);
    size += ids.length;
    if (size < ROWS_IN_A_STATEMENT) continue;
    yield group;
    [group, size] = [new Map(), 0];
  }
  yield group;
}

async function matchNamesakes(
  { connection, reading }: PlanContext,
  teams: TeamPlanner,
  index: NameIndex,
  contested: ReadonlyMap<string, number[]>,
): Promise<void> {
  const open = [...contested].filter(([key]) => index.unmatched(key).length > 0);
  if (open.some(([key, ids]) => Math.max(index.unmatched(key).length, ids.length) > LIMITS.namesakes))
    throw tooManyToMatch('players of one name', LIMITS.namesakes);
  const allIds = open.flatMap(([, ids]) => ids);
  const memberships = await teams.fetchMembershipsOf(allIds);
  const namesakes = new Map<number, Namesake & { readonly id: number }>();
  await forEachYielding((await fetchPlayers(connection, allIds)).values(), ({ skills, ...player }) =>
    namesakes.set(player.id, {
      id: player.id,
      position: reading.fields.attributes.includes('position') ? player.position : undefined,
      teams: intern([...(memberships.get(player.id)?.keys() ?? [])].map(({ name }) => shortKeyOf(name))),
      signature: signatureOf({ ...player, ratings: ratingsOf(skills) }, reading),
    }),
  );

  await forEachYielding(open, ([key, ids]) => {
    const stored = ids.flatMap((id) => namesakes.get(id) ?? []);
    const { pairs, ambiguous, unpaired } = pairNamesakes(index.unmatched(key), stored);
    for (const [{ line }, { id }] of pairs) index.matches.set(line, { id });
    const ambiguousAmong = unpaired.slice(0, MAX_IDS_LISTED).map(({ id }) => id);
    for (const { line } of ambiguous) index.matches.set(line, { ambiguousAmong });
  });
}
