// Puts servers under load in turns, so that all of them meet the same machine.

import { answerTo, type Call, type Load, load, median } from './load.js';
import type { Server } from './processes.js';
import { figure } from './report.js';

export interface Timing {
  readonly seconds: number;
  readonly rounds: number;
  /** The seconds of each warm-up on many connections. The default is twice a round's. */
  readonly warmUp?: number;
  /** For the file of calls. */
  readonly folder: string;
}

export interface Trial {
  readonly server: Server;
  readonly calls: readonly Call[];
  readonly connections: number;
  readonly runs: Load[];
}

export function trial(server: Server, calls: readonly Call[], connections: number): Trial {
  return { server, calls, connections, runs: [] };
}

/** A warm-up of each, and then rounds in which each takes its turn. */
export async function interleave(trials: readonly Trial[], timing: Timing): Promise<void> {
  const { seconds, rounds, folder, warmUp = 2 * seconds } = timing;
  for (let round = 0; round <= rounds; round++) {
    console.error(round === 0 ? 'Warming up…' : `Round ${round} of ${rounds}…`);
    for (const { server, calls, connections, runs } of trials) {
      const length = connections === 1 ? Math.ceil(seconds / 3) : round === 0 ? warmUp : seconds;
      // Pools close connections that idle between turns, and reopening them must not be timed.
      await Promise.all(calls.slice(0, 2 * connections).map((call) => answerTo(server, call)));
      const run = await load(server, calls, connections, length, folder);
      if (run.failed > 0) throw new Error(`${run.failed} requests such as ${calls[0]?.path} failed`);
      if (round > 0) runs.push(run);
    }
  }
}

export function speed(each: Trial | undefined): number {
  return median(each?.runs.map(({ perSecond }) => perSecond) ?? []);
}

/** Requests a second, with the p99. */
export function cell(each: Trial): string {
  return `${figure(speed(each))} (${figure(median(each.runs.map(({ p99 }) => p99)), 1)})`;
}

export interface Ratio {
  readonly median: number;
  readonly min: number;
  readonly max: number;
}

/** Divides by the fastest of the others within each round, so that the machine's drift between rounds cancels out. */
export function ratioOf(ours: Trial | undefined, ...others: readonly (Trial | undefined)[]): Ratio {
  const fastestIn = (round: number): number => Math.max(...others.map((each) => each?.runs[round]?.perSecond ?? 0));
  const ratios = ours?.runs.map(({ perSecond }, round) => perSecond / fastestIn(round)) ?? [];
  return { median: median(ratios), min: Math.min(...ratios), max: Math.max(...ratios) };
}

export function describeRatio(ratio: Ratio): string {
  return `${figure(ratio.median, 2)}× (${figure(ratio.min, 2)}–${figure(ratio.max, 2)})`;
}
