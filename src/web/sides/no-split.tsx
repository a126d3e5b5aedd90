// Says why no sides could be dealt.

import type { VNode } from 'preact';
import { retryAll } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { withNamesApart } from '../bidi.js';
import { ProblemNote } from '../components/states.js';

function describe({ code, details, faults, message }: ApiError): string {
  if (code === 'INSUFFICIENT_PLAYERS') return `Tick who came. It takes ${details.needed} players at least.`;
  if (code === 'LIMIT_EXCEEDED' && faults[0]?.path[0] === 'among')
    return `Sides are made from ${details.limit} players at most. Choose a team, or untick those who did not come.`;
  return withNamesApart(message);
}

/** `hasSides` says that earlier sides are still on show. */
export function NoSplit({ problem, hasSides }: { problem: ApiError; hasSides?: boolean }): VNode {
  return (
    <ProblemNote
      title={hasSides ? 'Out of date: these sides do not show your last change.' : 'No sides were dealt'}
      message={describe(problem)}
      onRetry={problem.mayPass ? retryAll : undefined}
    />
  );
}
