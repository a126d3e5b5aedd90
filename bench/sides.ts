// Times splits into sides beside PuLP with CBC, on the roster of the solver's benchmark, and checks that the two agree.

import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { answerTo, graphql, median } from './load.js';
import type { Server } from './processes.js';
import { figure, printTable } from './report.js';

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const PULP = fileURLToPath(new URL('cbc-sides.py', import.meta.url));
/** For each of CBC's two solves. It is given only the first few pools, as it often needs all of that. */
const CBC_SECONDS = 10;
const CBC_POOLS = 3;
/** Requests that are not timed, as the first starts the solver's thread and a later one compiles the query. */
const WARM_UPS = 3;
const SLACK = 1;
const EARLIER_WEEKS = 2;

interface Case {
  readonly players: number;
  readonly sides: number;
  /** Whether it has `keep`, `spread`, `even`, `unlike`, `slack` and a seed. */
  readonly hasRules: boolean;
  readonly pools: number;
}

const CASES: readonly Case[] = [
  { players: 22, sides: 2, hasRules: false, pools: 20 },
  { players: 60, sides: 6, hasRules: false, pools: 20 },
  { players: 21, sides: 2, hasRules: true, pools: 20 },
  { players: 22, sides: 2, hasRules: true, pools: 20 },
  { players: 23, sides: 2, hasRules: true, pools: 20 },
  { players: 60, sides: 6, hasRules: true, pools: 3 },
  { players: 200, sides: 12, hasRules: true, pools: 1 },
];

const SPLIT = `query ($input: SplitInput) {
  splitSides(input: $input) { gap proven notices sides { members { value player { id name position } } } }
}`;
const CREATE =
  'mutation ($players: [ID!]) { createTeam(input: { name: "Earlier", kind: SIDE, players: $players }) { id } }';

interface Member {
  readonly value: number;
  readonly player: { readonly id: string; readonly position: string };
}

interface Split {
  readonly gap: number;
  readonly proven: boolean;
  readonly sides: readonly { readonly members: readonly Member[] }[];
}

interface Run {
  readonly ms: number;
  readonly proven: boolean;
}

/** CBC's gap is scaled to a whole number. Both are null if it found no split. */
interface CbcRun {
  readonly gap: number | null;
  readonly pairs: number | null;
  readonly proven: boolean;
  readonly seconds: number;
}

/** The request for one pool, and the ids in its rules. Earlier weeks' sides are saved as teams. */
async function problemOf(server: Server, { players, sides, hasRules }: Case, pool: number) {
  const ids = Array.from({ length: players }, (_each, at) => pool * players + at + 1);
  const plain = { sides, among: { id: { gte: ids[0], lte: ids.at(-1) } } };
  if (!hasRules) return { input: plain, keep: [], spread: [], unlike: [] };

  const keep = [0, 1].map((side) => ids.filter((_id, at) => at === side || at === side + 8));
  const spread = [3, 4].map((step) => ids.filter((_id, at) => at % step === 2));
  const unlike = Array.from({ length: EARLIER_WEEKS }, (_each, week) => {
    const dealt = ids.toSorted((a, b) => Math.sin(a * a * (week + 1)) - Math.sin(b * b * (week + 1)));
    return Array.from({ length: sides }, (_side, side) => dealt.filter((_id, at) => at % sides === side));
  }).flat();
  const teams: string[] = [];
  for (const members of unlike) {
    const { data } = await answerTo<{ data: { createTeam: { id: string } } }>(
      server,
      graphql(CREATE, { players: members }),
    );
    teams.push(data.createTeam.id);
  }
  const filters = spread.map((group) => ({ id: { in: group } }));
  const input = { ...plain, keep, spread: filters, even: 'AVERAGE', unlike: teams, slack: SLACK, seed: pool };
  return { input, keep, spread, unlike };
}

type Problem = Awaited<ReturnType<typeof problemOf>>;

async function split(server: Server, input: object): Promise<Split> {
  return (await answerTo<{ data: { splitSides: Split } }>(server, graphql(SPLIT, { input }))).data.splitSides;
}

/** Throws if either solver has beaten an answer that the other has proven. */
async function besideCbc(server: Server, folder: string, each: Case, problem: Problem, ours: Split): Promise<Run> {
  const { players, sides, hasRules } = each;
  const { input, keep, spread, unlike } = problem;
  const members = ours.sides.flatMap((side) => side.members);
  const idsOf = (some: readonly Member[]): number[] => some.map(({ player }) => Number(player.id));
  const positions = [...new Set(members.map(({ player }) => player.position))];
  const balanced = [
    ...spread,
    ...positions.map((name) => idsOf(members.filter(({ player }) => player.position === name))),
  ];
  const values = Object.fromEntries(members.map(({ player, value }) => [player.id, value]));
  const size = Math.floor(players / sides);
  const scale = hasRules ? size * (players % sides === 0 ? 1 : size + 1) : 1;
  const file = join(folder, 'sides.json');
  writeFileSync(
    file,
    JSON.stringify({ values, sides, balanced, keep, unlike, scale, slack: SLACK, seconds: CBC_SECONDS }),
  );
  const theirs = JSON.parse((await promisify(execFile)(PYTHON, [PULP, file])).stdout) as CbcRun;

  const closest = hasRules ? await split(server, { ...input, unlike: [], slack: 0, seed: 0 }) : ours;
  const gap = Math.round(closest.gap * scale);
  const pairs = ours.sides
    .map((side) => idsOf(side.members))
    .flatMap((ids) =>
      ids.flatMap((a) => ids.filter((b) => a < b && unlike.some((team) => team.includes(a) && team.includes(b)))),
    ).length;
  // With another least gap, the slack allows other splits, and the pairs cannot be compared.
  const lead = theirs.gap === gap ? (theirs.pairs ?? Infinity) - pairs : (theirs.gap ?? Infinity) - gap;
  if ((lead < 0 && ours.proven) || (lead > 0 && theirs.proven))
    throw new Error(`CBC answers ${JSON.stringify(theirs)}, and Teamsheet ${JSON.stringify({ gap, pairs })}`);
  return { ms: theirs.seconds * 1000, proven: theirs.proven };
}

/** The roster must have 500 players or more, with ids from 1 and whole ratings. This adds teams of the kind `SIDE`. */
export async function sides(server: Server, folder: string): Promise<void> {
  const rows: string[][] = [];
  for (const each of CASES) {
    const { players, hasRules, pools } = each;
    const { input } = await problemOf(server, each, 0);
    const isQuick = pools > CBC_POOLS; // The slow cases have few pools, and need no warm-up.
    for (let run = 0; isQuick && run < WARM_UPS; run++) await split(server, input);
    const [ours, theirs]: [Run[], Run[]] = [[], []];
    const answers: [Problem, Split][] = [];
    for (let pool = 1; pool <= pools; pool++) {
      const problem = await problemOf(server, each, pool);
      const start = performance.now();
      const answer = await split(server, problem.input);
      ours.push({ ms: performance.now() - start, proven: answer.proven });
      answers.push([problem, answer]);
    }
    for (const [problem, answer] of answers.slice(0, CBC_POOLS))
      theirs.push(await besideCbc(server, folder, each, problem, answer));

    const medianOf = (runs: readonly Run[]): string => figure(median(runs.map(({ ms }) => ms)));
    const provenOf = (runs: readonly Run[]): string =>
      `${runs.filter(({ proven }) => proven).length} of ${runs.length}`;
    rows.push([
      `${players} in ${each.sides}${hasRules ? ', all rules' : ''}`,
      medianOf(ours),
      figure(Math.max(...ours.map(({ ms }) => ms))),
      provenOf(ours),
      medianOf(theirs),
      provenOf(theirs),
    ]);
  }
  const header = ['Split', 'Median ms', 'Longest ms', 'Proven', 'PuLP with CBC, median ms', 'CBC proven'];
  printTable(`Sides (CBC has ${CBC_SECONDS} s for the gap, and as long for the pairs)`, header, rows);
}
