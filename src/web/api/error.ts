// A failed request, in the page's words: with names in place of ids, and with what to do next.

import { nameOf } from './names.js';

interface FieldFault {
  readonly path: readonly (string | number)[];
  readonly value?: unknown;
  readonly message: string;
  readonly reason?: string;
}

/** After these the same request may succeed, so what was loaded stays on show. */
const TRANSIENT_CODES = ['UNREACHABLE', 'TIMEOUT', 'RATE_LIMITED', 'UNAVAILABLE', 'INTERNAL_SERVER_ERROR'];

export class ApiError extends Error {
  constructor(
    message: string,
    readonly code = '',
    readonly faults: readonly FieldFault[] = [],
    readonly details: Readonly<Record<string, unknown>> = {},
  ) {
    super(message);
  }

  get isTransient(): boolean {
    return TRANSIENT_CODES.includes(this.code);
  }

  /** Whether signing in would help. */
  get isDenied(): boolean {
    return this.code === 'UNAUTHENTICATED' || this.code === 'FORBIDDEN';
  }

  /** Whether the same request may succeed, on a retry or after signing in. */
  get mayPass(): boolean {
    return this.isTransient || this.isDenied;
  }
}

export const UNREACHABLE = new ApiError('The server cannot be reached. Check your connection.', 'UNREACHABLE');
export const TIMEOUT = new ApiError('The server did not answer in time.', 'TIMEOUT');

const CODES_BY_STATUS: Readonly<Record<number, string>> = {
  401: 'UNAUTHENTICATED',
  403: 'FORBIDDEN',
  408: 'TIMEOUT',
  429: 'RATE_LIMITED',
};

/** The API's sentences that a coach could meet, each with the page's. The first that matches is used. */
const REWORDINGS: readonly (readonly [RegExp, (...groups: string[]) => string])[] = [
  [/^This needs the (\w+) role/, (role) => `It takes ${role === 'reader' ? 'a' : 'an'} ${role} to do this.`],
  [/^The token (?:has expired|is not valid: "exp" claim timestamp)/, () => 'Your sign-in has expired.'],
  [/^Too many requests/, () => 'The server has had too many requests. Try again in a minute.'],
  [/^Unexpected error/, () => 'Something went wrong on the server.'],
  [/^No (player|team) has the id (\S+)/, (type, id) => `${nameOf(type, id) ?? `That ${type}`} has been deleted.`],
  [/A cursor must come from/, () => 'This link’s page of the list is no longer there.'],
  [/^No membership has the id/, () => 'That player is no longer on the team.'],
  [/^No deleted (player|team) has/, (type) => `That ${type} has been restored already, or erased for good.`],
  [
    /^Player (\d+) is already on team (\d+)/,
    (player, team) =>
      `${nameOf('player', player) ?? 'That player'} is already on ${nameOf('team', team) ?? 'the team'}.`,
  ],
  [/^Player \d+ \((.*)\) (is (?:pinned|required).*)/s, (name, rest) => `${name} ${rest}`],
  [
    /^Invalid value for \$\S+: (\w+)\. Value .* does not exist in/,
    (word) => `The sport has changed, and no longer has “${word.toLowerCase().replaceAll('_', ' ')}”. Choose again.`,
  ],
  [/^(?:Invalid|Missing) value for \$/, () => 'One of the values cannot be used. Check the numbers, and try again.'],
  [/^Invalid value for \w+: .*?\. ([A-Z].*\.)$/s, (reason) => reason],
];

const MESSAGES_BY_CODE: Readonly<Record<string, string>> = {
  VERSION_MISMATCH: 'Somebody else has just changed this. Check what is on show, and try again.',
  IDEMPOTENCY_KEY_REUSED:
    'Your earlier attempt was saved after all, without the changes that you made since. Saving again adds another.',
};

function reword(message: string): string {
  for (const [pattern, sentence] of REWORDINGS) {
    const match = pattern.exec(message);
    if (match) return sentence(...match.slice(1));
  }
  return message;
}

/** A GraphQL error, or the body of a plain route's. */
export interface ServerError {
  readonly message?: string;
  readonly extensions?: Partial<Pick<ApiError, 'code' | 'faults' | 'details'>>;
}

/** `error` is missing if the answer came from a proxy, or from a network's sign-in page. */
export function toApiError(status: number, error: ServerError | null | undefined): ApiError {
  const isServerFault = status >= 500 || (status < 400 && !error);
  const {
    code = CODES_BY_STATUS[status] ?? (isServerFault ? 'UNAVAILABLE' : ''),
    faults,
    details,
  } = error?.extensions ?? {};
  const fallback =
    status === 429 ? 'Too many requests' : `The server is not answering as it should (status ${status}).`;
  return new ApiError(MESSAGES_BY_CODE[code] ?? reword(error?.message ?? fallback), code, faults, details);
}
