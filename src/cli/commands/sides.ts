// `teamsheet sides`: turns its arguments into a `splitSides` query, and prints the sides.

import { rounded } from '../../domain/decimals.js';
import { LIMITS } from '../../domain/limits.js';
import { sayOf } from '../../domain/name-list.js';
import { findWord } from '../../domain/sport/names.js';
import { OVERALL, type Sport } from '../../domain/sport/sport.js';
import { operationRunner, type RunOperation, runInTransaction } from '../../graphql/built-in-operations.js';
import { canonicalName, findIds, findSideIds, type Named, type PoolOptions, poolInput } from '../lookup.js';
import { printNotices } from '../text.js';
import { withContext } from '../with-context.js';

const SPLIT =
  'query ($split: SplitInput) { splitSides(input: $split) { gap proven notices sides { total average players { id name } } } }';
const SAVE = `mutation ($names: [String!]!, $kind: TeamKind, $split: SplitInput) {
  createSides(input: { names: $names, kind: $kind, split: $split }) { id name }
}`;
const MEMBERS = 'query ($id: ID!) { team(id: $id) { name players { id } } }';
const SPREAD = `query ($text: String!) {
  tag: players(first: 1, filter: { tags: { eq: $text } }) { nodes { id } }
  team: teams(first: 1, filter: { name: { gte: $text, lte: $text } }) { nodes { id } }
}`;
/** How many of the sides that have one name `--unlike` takes. With 12 sides, that stays within its limit. */
const WEEKS_AVOIDED = 8;

interface SidesOptions extends PoolOptions {
  readonly by?: string;
  readonly keep?: readonly string[];
  readonly keepTeam?: readonly string[];
  readonly spread?: readonly string[];
  readonly even?: string;
  readonly unlike?: readonly string[];
  readonly slack?: number;
  readonly seed?: number;
  readonly save?: string;
  readonly kind?: string;
  readonly json?: boolean;
}

interface PrintedSplit {
  readonly gap: number;
  readonly proven: boolean;
  readonly notices: readonly string[];
  readonly sides: readonly { readonly total: number; readonly average: number; readonly players: readonly Named[] }[];
}

interface KeptTeam {
  readonly name: string;
  readonly players: readonly string[];
}

async function keptTeam(run: RunOperation, id: string): Promise<KeptTeam> {
  const { team } = await run<{ team: { name: string; players: Pick<Named, 'id'>[] } }>(MEMBERS, { id });
  return { name: team.name, players: team.players.map((player) => player.id) };
}

/** Side N has the Nth team and the Nth group. A team loses those who are excluded or in a group, so a player can be moved. */
function keptGroups(teams: readonly KeptTeam[], groups: readonly string[][], exclude: readonly string[]): string[][] {
  const elsewhere = [...groups.flat(), ...exclude];
  return Array.from({ length: Math.max(teams.length, groups.length) }, (_side, at) => [
    ...(teams[at]?.players ?? []).filter((id) => !elsewhere.includes(id)),
    ...(groups[at] ?? []),
  ]);
}

/** Main positions are shared out in any case, so a position also counts those who have it as another. */
async function spreadFilter(argument: string, run: RunOperation, sport: Sport): Promise<object> {
  const [, prefix, text = ''] = /^(?:(tag|team|position):)?(.*)$/s.exec(argument.trim()) ?? [];
  const position = findWord(sport.positions, text)?.name.toUpperCase();
  const { tag, team } = await run<Record<'tag' | 'team', { nodes: unknown[] }>>(SPREAD, { text });
  const kinds = Object.entries({ position, tag: tag.nodes[0], team: team.nodes[0] })
    .flatMap(([kind, found]) => (found ? kind : []))
    .filter((kind) => kind === (prefix ?? kind));
  if (kinds.length > 1)
    throw new Error(
      `"${text}" could be a ${kinds.join(' or a ')}. Write ${kinds.map((kind) => `${kind}:${text}`).join(' or ')}.`,
    );
  if (kinds[0] === 'position') return { or: [{ position: { eq: position } }, { otherPositions: { eq: position } }] };
  if (kinds[0] === 'tag') return { tags: { eq: text } };
  if (prefix === 'team' || kinds[0] === 'team') return { teams: { in: await findIds(run, 'team', text) } };
  throw new Error(
    `No ${prefix ?? 'tag, team or position'} is called "${text}".${prefix ? '' : " For a team's id, write team:ID."}`,
  );
}

export function sides(count: number, options: SidesOptions): Promise<void> {
  const { spread = [], even, slack, seed, save, kind, json } = options;
  if (kind && save === undefined) throw new Error('--kind is the kind of team to save, so it needs --save.');
  return withContext({ mustExist: true, onlyReads: save === undefined }, async (context) => {
    const { sport } = await context.store.sport.current();
    const skill = canonicalName(sport.skills, options.by ?? OVERALL).toLowerCase();
    const run = operationRunner(context);
    const kept = await Promise.all((await findSideIds(run, options.keepTeam ?? [], 1)).map((id) => keptTeam(run, id)));
    const groups = await Promise.all(
      (options.keep ?? []).map((text) => (text.trim() === '' ? [] : findIds(run, 'player', text))),
    );
    const pool = await poolInput(run, options, [...kept.flatMap(({ players }) => players), ...groups.flat()]);
    const keep = keptGroups(kept, groups, pool.exclude);
    const input = {
      sides: count,
      ...pool,
      by: skill === OVERALL ? undefined : skill.toUpperCase(),
      keep,
      spread: await Promise.all(spread.map((text) => spreadFilter(text, run, sport))),
      even: even?.toUpperCase(),
      unlike: await findSideIds(run, options.unlike ?? [], WEEKS_AVOIDED),
      slack,
      seed,
    };
    const teams = { split: input, names: save?.split(','), kind: (kind ?? 'side').toUpperCase() };
    const deal = async (run: RunOperation) => ({
      answer: (await run<{ splitSides: PrintedSplit }>(SPLIT, { split: input })).splitSides,
      saved: save === undefined ? undefined : (await run<{ createSides: Named[] }>(SAVE, teams)).createSides,
    });
    const { answer, saved } = await (save === undefined ? deal(run) : runInTransaction(context, deal));
    const { notices, ...split } = answer;
    const nameOf = (at: number): string => (saved ?? kept)[at]?.name ?? `Side ${at + 1}`;
    // Unless `--player` or `--team` says who arrives, everybody who is available does, which is easy to overlook.
    const joining = options.keepTeam ? split.sides : [];
    printNotices([
      ...notices,
      ...joining.flatMap(({ players }, at) =>
        sayOf(
          players.filter(({ id }) => !keep.flat().includes(id)),
          `joins ${nameOf(at)}`,
          `join ${nameOf(at)}`,
        ),
      ),
    ]);

    if (json) return console.log(JSON.stringify({ ...split, saved }, null, 2));
    const isAverage = even === 'average';
    for (const [index, { total, average, players }] of split.sides.entries()) {
      const heading = `${nameOf(index)} (${isAverage ? `average ${average}` : total})`;
      console.log(`${heading}\n${players.map(({ name }) => `- ${name}\n`).join('')}`);
    }
    // The printed means are rounded, so a gap between them is taken from those, and the rows add up.
    const averages = split.sides.map(({ average }) => average);
    const gap = isAverage ? rounded(Math.max(...averages) - Math.min(...averages), LIMITS.decimals) : split.gap;
    const unproven =
      input.unlike.length > 0 || slack ? ' (the best sides found in the time)' : ' (the least found in the time)';
    console.log(`Gap: ${gap}${split.proven ? '' : unproven}`);
    if (saved) console.log(`Saved as teams ${saved.map(({ id }) => id).join(', ')}.`);
  });
}
