// Times rotations beside PuLP with CBC, and checks that the two agree on every aim that CBC proves.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { seededRandom } from '../src/domain/random.js';
import { answerTo, graphql, median } from './load.js';
import type { Server } from './processes.js';
import { figure, printTable } from './report.js';

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const PULP = fileURLToPath(new URL('cbc-rotation.py', import.meta.url));
const CBC_SECONDS = 30;
const OUTFIELD = ['defender', 'midfielder', 'forward'];
const SEVEN = { goalkeeper: 1, defender: 2, midfielder: 3, forward: 1 };
const ELEVEN = { goalkeeper: 1, defender: 4, midfielder: 4, forward: 2 };
const GAMES = [
  { size: 12, periods: 8, places: SEVEN, hasPositions: true },
  { size: 12, periods: 8, places: SEVEN, hasPositions: false },
  { size: 40, periods: 12, places: ELEVEN, hasPositions: true },
  { size: 40, periods: 12, places: ELEVEN, hasPositions: false },
];
const SQUADS = 20;
/** CBC often uses all its time, so it gets only the first few squads. */
const SQUADS_FOR_CBC = 3;

const PLAN = `query ($input: RotationInput!) {
  planRotation(input: $input) { proven players { periods } periods { score bench { id } picks { position player { id name } } } }
}`;

interface Plan {
  readonly proven: boolean;
  readonly players: readonly { readonly periods: number }[];
  readonly periods: readonly {
    readonly score: number;
    readonly bench: readonly { readonly id: string }[];
    readonly picks: readonly { readonly position: string; readonly player: { readonly id: string } }[];
  }[];
}

interface Theirs {
  readonly costs: readonly number[];
  /** How many of the aims it proved. */
  readonly proven: number;
  readonly secondsToEven: number;
  readonly seconds: number;
}

/** With positions, they are in the formation's proportions, and half the outfield players have a second. */
function squadFor({ size, places, hasPositions }: (typeof GAMES)[number], seed: number) {
  const random = seededRandom(seed);
  const oneOf = (items: readonly string[]): string => items[Math.floor(random() * items.length)] as string;
  const seats = Object.entries(places).flatMap(([position, count]) => Array<string>(count).fill(position));
  return Array.from({ length: size }, (_none, index) => {
    const main = seats[index] ?? oneOf(seats);
    const others = main !== 'goalkeeper' && random() < 0.5 ? [oneOf(OUTFIELD.filter((each) => each !== main))] : [];
    const own = hasPositions ? [main, ...others] : ['any'];
    return { own, fills: hasPositions ? own : Object.keys(places), value: 30 + Math.floor(random() * 65) };
  });
}

async function addSquad(server: Server, squad: ReturnType<typeof squadFor>): Promise<string[]> {
  const fields = squad.map(({ own, value }, at) => {
    const [position, ...others] = own.map((each) => each.toUpperCase());
    const input = `name: "R${at}", position: ${position}, otherPositions: [${others}], ratings: { overall: ${value} }`;
    return `p${at}: createPlayer(input: { ${input} }) { id }`;
  });
  const { data } = await answerTo<{ data: Record<string, { id: string }> }>(
    server,
    graphql(`mutation { ${fields} }`, {}),
  );
  return Object.values(data).map(({ id }) => id);
}

/** The four aims, as CBC's objectives count them. */
function costsOf({ players, periods }: Plan): number[] {
  const rests = periods.flatMap(({ bench }, at) =>
    bench.filter(({ id }) => periods[at - 1]?.bench.some((each) => each.id === id)),
  );
  const changes = periods.flatMap(({ picks }, at) =>
    picks.filter(({ player, position }) =>
      periods[at - 1]?.picks.some((each) => each.player.id === player.id && each.position !== position),
    ),
  );
  const squares = players.reduce((sum, player) => sum + player.periods ** 2, 0);
  return [squares, rests.length, -Math.min(...periods.map(({ score }) => score)), changes.length];
}

function assertAgree(plan: Plan, theirs: Theirs): void {
  const ours = costsOf(plan);
  const at = theirs.costs.findIndex((cost, aim) => cost !== ours[aim]);
  if (at < 0) return;
  const isOursBetter = (ours[at] as number) < (theirs.costs[at] as number);
  if (isOursBetter ? at < theirs.proven : at === 0 || plan.proven)
    throw new Error(`CBC reaches ${JSON.stringify(theirs)}, and Teamsheet ${ours}`);
}

export async function rotations(server: Server, folder: string): Promise<void> {
  const rows: string[][] = [];
  for (const game of GAMES) {
    const { size, periods, places, hasPositions } = game;
    const formation = Object.values(places).slice(1).join('-');
    const [times, proofs, peers]: [number[], boolean[], Theirs[]] = [[], [], []];
    for (let seed = 1; seed <= SQUADS; seed++) {
      const players = squadFor(game, seed);
      const input = { formation, periods, among: { id: { in: await addSquad(server, players) } } };
      const start = performance.now();
      const { data } = await answerTo<{ data: { planRotation: Plan } }>(server, graphql(PLAN, { input }));
      times.push(performance.now() - start);
      proofs.push(data.planRotation.proven);
      if (seed > SQUADS_FOR_CBC) continue;
      const file = join(folder, 'rotation.json');
      writeFileSync(file, JSON.stringify({ players, places, periods, seconds: CBC_SECONDS }));
      peers.push(JSON.parse(execFileSync(PYTHON, [PULP, file]).toString()));
      assertAgree(data.planRotation, peers.at(-1) as Theirs);
    }
    rows.push([
      `${size} over ${periods}, ${hasPositions ? 'with positions' : 'all any'}`,
      figure(median(times)),
      figure(Math.max(...times)),
      `${proofs.filter(Boolean).length} of ${SQUADS}`,
      figure(1000 * median(peers.map(({ secondsToEven }) => secondsToEven))),
      figure(1000 * median(peers.map(({ seconds }) => seconds))),
      `${peers.filter(({ proven }) => proven === 4).length} of ${SQUADS_FOR_CBC}`,
    ]);
  }
  const ours = ['Rotation', 'Median ms', 'Longest ms', 'Proven'];
  printTable('Rotations', [...ours, 'CBC: ms to even time', 'CBC: median ms', 'CBC: proven'], rows);
}
