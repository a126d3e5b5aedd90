// `teamsheet rotate`: turns its arguments into a `planRotation` query, and prints the plan.

import { operationRunner, type RunOperation } from '../../graphql/built-in-operations.js';
import { findIds, type PoolOptions, parsePlaces, poolInput } from '../lookup.js';
import { asGrid, type PrintedRotation, ROTATION_FIELDS } from '../rotation-grid.js';
import { printNotices } from '../text.js';
import { withContext } from '../with-context.js';

const PLAN = `query ($input: RotationInput!) { planRotation(input: $input) { ${ROTATION_FIELDS} } }`;

interface RotateOptions extends PoolOptions {
  readonly periods: number;
  readonly played?: readonly string[];
  readonly absent?: readonly string[];
  readonly json?: boolean;
}

/** Parses `Ana=3`, or `Ana,Bo=3`. */
async function parsePlayed(text: string, run: RunOperation): Promise<object[]> {
  const [, players, periods] = /^(.+)=\s*(\d{1,9})$/.exec(text) ?? [];
  if (!players) throw new Error(`Write --played as PLAYER=NUMBER, such as Ana=3 or Ana,Bo=3,Cy=2, not as "${text}".`);
  return (await findIds(run, 'player', players)).map((player) => ({ player, periods: Number(periods) }));
}

/** Parses `Bo=1`, `Bo=1,2` or `Ana,Bo=3-4`. It takes one such text, as in a list of them an id would look like a period. */
async function parseAbsent(text: string, run: RunOperation): Promise<object[]> {
  const [, players, list = ''] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  const periods = list.split(',').flatMap((part) => {
    const [, first, last = first] = /^\s*(\d{1,2})(?:-(\d{1,2}))?\s*$/.exec(part) ?? [];
    if (!first || Number(last) < Number(first))
      throw new Error(
        `Write --absent as PLAYER=PERIODS, such as Bo=1,2 or Bo=3-4, not as "${text}". It can be repeated.`,
      );
    return Array.from({ length: Number(last) - Number(first) + 1 }, (_none, at) => Number(first) + at);
  });
  return (await findIds(run, 'player', players as string)).map((player) => ({ player, periods }));
}

export function rotate(words: readonly string[], options: RotateOptions): Promise<void> {
  const { periods, played = [], absent = [], json } = options;
  return withContext({ mustExist: true, onlyReads: true }, async (context) => {
    const { sport } = await context.store.sport.current();
    const run = operationRunner(context);
    const places = parsePlaces(words, sport);
    const { among, exclude } = await poolInput(run, options);
    const input = {
      ...places,
      among,
      exclude,
      periods,
      played: (
        await Promise.all(played.flatMap((text) => text.split(/(?<==\s*\d+),/)).map((text) => parsePlayed(text, run)))
      ).flat(),
      absent: (await Promise.all(absent.map((text) => parseAbsent(text, run)))).flat(),
    };
    const { planRotation } = await run<{ planRotation: PrintedRotation }>(PLAN, { input });
    console.log(json ? JSON.stringify(planRotation, null, 2) : asGrid(planRotation, sport));
    const unproven = 'Playing time is as even as it can be, but a plan that is better in other ways may exist.';
    printNotices([...planRotation.notices, ...(planRotation.proven ? [] : [unproven])]);
  });
}
