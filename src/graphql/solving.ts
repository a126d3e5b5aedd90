// Runs a request's solves, so that what is saved from one is serialisable although no lock is held while it runs.
//
// A solution is cached under a digest of the solver's input. A transaction that needs one takes the exclusive lock, reads
// the pool again, its own writes included, and uses a cached solution only if the digests are equal.
// Otherwise it rolls back, and is retried when that pool has been solved.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Player } from '../domain/entities.js';
import { TeamsheetError } from '../domain/errors.js';
import { LIMITS } from '../domain/limits.js';
import { forEachYielding } from '../runtime/event-loop.js';
import { SELECTOR, SOLVER, type Solve, type SolveOptions, type Solver } from '../solver/solver.js';
import type { Outcomes, SolveInput, SolveResult } from '../solver/worker.js';
import { fetchPlayers } from '../store/read/fetch.js';
import { fetchChunks } from '../store/read/pool.js';
import { decodePlayer, type PoolChunk, type PoolEntry } from '../store/read/pool-chunks.js';
import { Retry } from '../store/retry.js';
import type { Connection } from '../store/store.js';
import type { Transaction } from '../store/write/transaction.js';
import type { RequestContext } from './context.js';
import type { Solved } from './solve-cache.js';

/** A solve that took less than this is quick. If a concurrent write invalidates it, the next is awaited with the lock held. */
const QUICK_MS = 250;
const MAX_HOLD_MS = 500;

interface Pool {
  readonly entries: readonly PoolEntry[];
}

export interface Task<Kind extends SolveInput['kind'], Found extends Pool> {
  readonly question: SolveInput & { readonly kind: Kind };
  /** A cache key, which is equal for equal inputs. */
  readonly key: string;
  /** The ids of the players that the question mentions. */
  readonly mentioned: readonly number[];
  findPool(connection: Connection): Promise<Found>;
}

type AnyTask = Task<SolveInput['kind'], Pool>;

const stepsSoFar = new WeakMap<Transaction, number>();

export function solved<Kind extends SolveInput['kind'], Found extends Pool>(
  context: RequestContext,
  task: Task<Kind, Found>,
): Promise<Solved<Outcomes[Kind], Found>> {
  const { transaction } = context;
  const forWrite = solverFor(task) === SELECTOR ? selectedInTransaction : solvedForWrite;
  const result = transaction ? forWrite(context, transaction, task) : solvedForRead(context, task);
  return result as Promise<Solved<Outcomes[Kind], Found>>;
}

function solverFor({ question }: AnyTask): Solver {
  return question.kind === 'pick' && question.strategy ? SELECTOR : SOLVER;
}

/** The options for the solver's queue. A selection without rules has no time limit but the deadline, and is not counted. */
function optionsFor(
  { deadline, solves, solveTimeoutMs }: RequestContext,
  task: AnyTask,
  subject: string,
): SolveOptions {
  if (solverFor(task) === SELECTOR) return { deadline, priority: 1 };
  solves.count(subject);
  return { deadline, timeMs: solveTimeoutMs ?? LIMITS.solveMs, priority: solves.lastMs.size > 0 ? 1 : 0 };
}

function keyOf({ question, key }: AnyTask): string {
  return JSON.stringify([question.kind, key, question.sport]);
}

async function readPool(connection: Connection, task: AnyTask): Promise<{ pool: Pool; chunks: PoolChunk[] }> {
  const pool = await task.findPool(connection);
  return { pool, chunks: await fetchChunks(connection, pool.entries) };
}

async function solvedForRead(context: RequestContext, task: AnyTask): Promise<Solved<unknown, unknown>> {
  const key = keyOf(task) + task.mentioned;
  const result =
    context.solves.results.get(key) ??
    solverFor(task).enqueue(optionsFor(context, task, task.key), async (solve) => {
      const { pool, chunks } = await context.store.snapshot(
        (connection) => readPool(connection, task),
        context.deadline,
      );
      const { outcome, players } = await solve(task.question, chunks);
      const decoded = new Map<number, Player>();
      await forEachYielding(players, ([id, { row }]) => decoded.set(id, decodePlayer(row)));
      return { outcome, pool, playerOf: (id: number) => decoded.get(id) as Player };
    });
  context.solves.results.set(key, result);
  return result;
}

/** A selection without rules takes bounded time, so the transaction waits for it, with priority over reads. */
async function selectedInTransaction(
  { deadline }: RequestContext,
  transaction: Transaction,
  task: AnyTask,
): Promise<Solved<unknown, Pool>> {
  transaction.requireExclusiveLock();
  const { pool, chunks } = await readPool(transaction.connection, task);
  const answer = await SELECTOR.enqueue({ deadline, priority: 2 }, (solve) => solve(task.question, chunks));
  return appliedTo(pool, answer, transaction);
}

async function solvedForWrite(
  context: RequestContext,
  transaction: Transaction,
  task: AnyTask,
): Promise<Solved<unknown, Pool>> {
  const { answers, lastMs, digests } = context.solves;
  const step = (stepsSoFar.get(transaction) ?? 0) + 1;
  stepsSoFar.set(transaction, step);
  const subject = `step ${step}`;
  const keyFor = async (connection: Connection, { entries }: Pool, own?: Transaction): Promise<string> =>
    keyOf(task) + (await digests.of(connection, entries, task.mentioned, own));
  const timed = (solve: Solve, chunks: readonly PoolChunk[]): Promise<SolveResult> => {
    const startedAt = performance.now();
    return solve(task.question, chunks).finally(() => lastMs.set(subject, performance.now() - startedAt));
  };
  const retryAfter = (work: () => Promise<unknown>): Retry =>
    new Retry('solveNeeded', { subject, before: () => work().catch(throwIfUnavailable) });

  // With nothing written yet, the committed roster is what this transaction sees, so no lock is needed to read it either.
  if (!context.view.mode.hasSolved && transaction.changes().length === 0) {
    const options = optionsFor(context, task, subject);
    const solveCommitted = async (solve: Solve): Promise<unknown> => {
      const { key, chunks } = await context.store.snapshot(async (connection) => {
        const { pool, chunks } = await readPool(connection, task);
        return { key: await keyFor(connection, pool), chunks };
      }, context.deadline);
      const answer = timed(solve, chunks);
      answers.set(key, answer);
      return answer;
    };
    throw retryAfter(() => SOLVER.enqueue(options, solveCommitted));
  }

  transaction.requireExclusiveLock();
  const pool = await task.findPool(transaction.connection);
  const key = await keyFor(transaction.connection, pool, transaction);
  if (!answers.has(key)) {
    const options = optionsFor(context, task, subject);
    const chunks = await fetchChunks(transaction.connection, pool.entries);
    const isQuick = Math.max(lastMs.get(subject) ?? QUICK_MS, SOLVER.busyMs) < QUICK_MS;
    const answer = SOLVER.enqueue(options, (solve) => timed(solve, chunks));
    answers.set(key, answer);
    const settled = Promise.allSettled([answer]);
    if (!(isQuick && (await Promise.race([settled, sleep(MAX_HOLD_MS, false, { ref: false })]))))
      throw retryAfter(() => answer);
  }
  return appliedTo(pool, (await answers.get(key)) as SolveResult, transaction);
}

/** Any other failure recurs in the next attempt, which knows where in the request it belongs. */
function throwIfUnavailable(error: unknown): void {
  if (error instanceof TeamsheetError && error.extensions.code === 'UNAVAILABLE') throw error;
}

async function appliedTo(
  pool: Pool,
  { outcome, players }: SolveResult,
  { connection }: Transaction,
): Promise<Solved<unknown, Pool>> {
  const idNow = (id: number): number => pool.entries[players.get(id)?.place ?? -1]?.id as number;
  const current = await fetchPlayers(connection, [...players.keys()].map(idNow));
  return { outcome, pool, playerOf: (id) => current.get(idNow(id)) as Player };
}
