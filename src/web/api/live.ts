// A query whose result follows the roster.

import { useLayoutEffect, useState } from 'preact/hooks';
import { useShared } from '../shared-value.js';
import { changes, type Operation, query, restarts } from './client.js';
import type { ApiError } from './error.js';
import { signOuts } from './token.js';

const FIRST_RETRY_MS = 3_000;
const LONGEST_RETRY_MS = 60_000;

export interface Live<Data> {
  /** The latest result. It is kept during a refetch, and after a failure that a retry or a sign-in can mend. */
  readonly data: Data | undefined;
  /** Why the latest request failed. */
  readonly problem: ApiError | undefined;
  /** Whether `data` does not answer what is being asked now, as when the variables have changed. */
  readonly isStale: boolean;
}

interface LiveState<Data> {
  readonly data?: Data;
  /** The variables that the latest answer was for, as JSON. An error that no retry would mend is an answer too. */
  readonly answered?: string;
  /** The count of `changes` when that answer was asked for. It reflects every change up to there. */
  readonly asOf: number;
  readonly problem?: ApiError;
  readonly failed?: string;
}

/** The latest answers, for a view that is opened again while the server cannot be reached. */
const lastAnswers = new Map<string, LiveState<unknown>>();
const MAX_LAST_ANSWERS = 100;
signOuts.subscribe(() => lastAnswers.clear());

function remember(request: string, answer: LiveState<unknown>): void {
  lastAnswers.delete(request);
  lastAnswers.set(request, answer);
  if (lastAnswers.size > MAX_LAST_ANSWERS) lastAnswers.delete(lastAnswers.keys().next().value as string);
}

export function useLive<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: Variables,
  { pause = false } = {},
): Live<Data> & { readonly asOf: number } {
  const [state, setState] = useState<LiveState<Data>>({ asOf: -1 });
  const key = JSON.stringify(variables);
  const restart = useShared(restarts);

  useLayoutEffect(() => {
    if (pause) return;
    const controller = new AbortController();
    let [isFetching, retryMs] = [false, FIRST_RETRY_MS];
    let retryTimer: number | undefined;

    // A request in flight is not cancelled by a change, or constant changes would keep a slow one from ever finishing.
    async function refetch(): Promise<void> {
      if (isFetching) return;
      isFetching = true;
      clearTimeout(retryTimer);
      const asOf = changes.value;
      const outcome: { data?: Data; problem?: ApiError } = await query(operation, variables, controller).then(
        (data) => ({ data }),
        (problem: ApiError) => ({ problem }),
      );
      if (controller.signal.aborted) return;
      isFetching = false;
      const { problem } = outcome;
      const isAnswer = !problem?.mayPass;
      const answer = { answered: key, asOf, data: outcome.data };
      if (isAnswer) remember(operation + key, answer);
      const last = problem?.isTransient ? (lastAnswers.get(operation + key) as LiveState<Data> | undefined) : undefined;
      setState((before) => ({
        ...(isAnswer ? answer : before.data ? before : (last ?? before)),
        problem,
        failed: key,
      }));
      if (problem?.isTransient) retryTimer = setTimeout(refetch, retryMs);
      retryMs = problem ? Math.min(2 * retryMs, LONGEST_RETRY_MS) : FIRST_RETRY_MS;
      if (changes.value !== asOf) void refetch();
    }

    void refetch();
    const unsubscribe = changes.subscribe(refetch);
    return () => {
      unsubscribe();
      clearTimeout(retryTimer);
      controller.abort();
    };
  }, [operation, key, pause, restart]);

  const { data, answered, asOf, problem, failed } = state;
  return {
    data,
    asOf,
    problem: failed === key ? problem : undefined,
    isStale: answered !== undefined && answered !== key,
  };
}
