// Watches a server's resident memory under load.

import { setTimeout } from 'node:timers/promises';
import { type Call, type Load, load } from './load.js';
import type { Server } from './processes.js';
import { figure } from './report.js';

/** Samples every second, and prints each minute's peak as that minute ends. */
async function peaksOf(server: Server, seconds: number): Promise<number[]> {
  const startedAt = performance.now();
  const peaks: number[] = [];
  let peak = 0;
  for (let second = 1; second <= seconds; second++) {
    await setTimeout(Math.max(0, startedAt + second * 1_000 - performance.now()));
    peak = Math.max(peak, server.memory());
    if (second % 60 !== 0 && second < seconds) continue;
    peaks.push(peak);
    console.error(`Minute ${peaks.length}: ${figure(peak)} MB`);
    peak = 0;
  }
  return peaks;
}

/** Sends the calls on 16 connections. `peaks` has the most memory in each minute, in MB. */
export async function memoryUnderLoad(
  server: Server,
  calls: readonly Call[],
  minutes: number,
  folder: string,
): Promise<Load & { readonly peaks: readonly number[] }> {
  const seconds = Math.ceil(minutes * 60);
  const [totals, peaks] = await Promise.all([load(server, calls, 16, seconds, folder), peaksOf(server, seconds)]);
  return { ...totals, peaks };
}
