// Runs solves in a worker thread, one at a time, so that none holds up other requests.

import { TeamsheetError, unavailable } from '../domain/errors.js';
import { LIMITS } from '../domain/limits.js';
import type { Deadline } from '../runtime/deadline.js';
import { Queue } from '../runtime/queue.js';
import { Thread } from '../runtime/thread.js';
import { inSpan } from '../runtime/tracing.js';
import type { PoolPiece } from '../store/read/pool-pieces.js';
import type { Answer, Question, SolverApi } from './worker.js';

/** A solve looks at the clock only now and then, and must first start its thread and parse its players. */
const GRACE_MS = 20_000;

export interface Turn {
  readonly deadline: Deadline;
  /** After this long, a solve gives the best that it has found. */
  readonly timeMs?: number;
  /** The highest goes first. Only 0 is turned away by a full queue, so a request that has had a turn can finish. */
  readonly priority: number;
}

export type Solve = (question: Question, pieces: readonly PoolPiece[]) => Promise<Answer>;

export class Solver {
  /** The solve that is running, and those that wait for it. */
  pending = 0;
  private readonly queue = new Queue(1);
  private thread: Thread<SolverApi> | undefined;
  private busySince: number | undefined;

  /** For how long the present turn has lasted. */
  get busyMs(): number {
    return this.busySince === undefined ? 0 : performance.now() - this.busySince;
  }

  /** Runs `work` when the solver is free. That may include reading its candidates, so that few are in memory at once. */
  async take<Result>(turn: Turn, work: (solve: Solve) => Promise<Result>): Promise<Result> {
    if (this.pending > LIMITS.waitingSolves && turn.priority === 0)
      throw unavailable(`Too many solves are waiting: the limit is ${LIMITS.waitingSolves}. Try again shortly.`);
    const run = (): Promise<Result> => {
      this.busySince = performance.now();
      const solve: Solve = (question, pieces) =>
        inSpan('solve', { attributes: { 'teamsheet.solve.kind': question.kind } }, () =>
          this.solve(question, pieces, turn),
        );
      return work(solve).finally(() => {
        this.busySince = undefined;
      });
    };
    this.pending++;
    return this.queue.run(turn.deadline, run, turn.priority).finally(() => this.pending--);
  }

  /** WebAssembly cannot be interrupted, nor trusted after a failure. So the thread goes, and the next solve starts another. */
  private async solve(question: Question, pieces: readonly PoolPiece[], { deadline, timeMs }: Turn): Promise<Answer> {
    deadline.check();
    if (!this.thread || this.thread.hasEnded) this.thread = new Thread('The solver', 'solver/worker.js');
    const { thread } = this;
    const stop = (): void => void thread.terminate();
    const timer = timeMs === undefined ? undefined : setTimeout(stop, timeMs + GRACE_MS);
    try {
      return await deadline.race(thread.call('solve', question, pieces, timeMs ?? Number.POSITIVE_INFINITY), stop);
    } catch (error) {
      if (error instanceof TeamsheetError) throw error;
      stop();
      throw unavailable('The solver stopped without an answer. Try again.', error);
    } finally {
      clearTimeout(timer);
    }
  }
}

/** For selections under rules and for splits, which may take all the time that they are given. */
export const SOLVER = new Solver();
/** For large selections without rules, which need not wait behind those. */
export const SELECTOR = new Solver();
