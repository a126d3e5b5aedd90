// The errors that callers are meant to see, and their wording.

export type ErrorCode =
  | 'BAD_REQUEST'
  | 'BAD_USER_INPUT'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'NOT_FOUND'
  | 'CONFLICT'
  | 'VERSION_MISMATCH'
  | 'LIMIT_EXCEEDED'
  | 'INSUFFICIENT_PLAYERS'
  | 'IMPOSSIBLE_SELECTION'
  | 'IDEMPOTENCY_KEY_REUSED'
  | 'UNAVAILABLE'
  | 'INTERNAL_SERVER_ERROR';

/** The path to a value inside an input, such as `['skills', 0, 'value']`. */
export type Path = readonly (string | number)[];

/** One thing wrong with an input. */
export interface Fault {
  readonly path: Path;
  readonly value?: unknown;
  /** What is wrong, in the exact words that `/api` responds with. */
  readonly message: string;
  /** The rule that was broken, as a sentence. */
  readonly reason?: string;
}

export interface ErrorExtensions {
  readonly code: ErrorCode;
  readonly field?: string;
  readonly value?: unknown;
  readonly faults?: readonly Fault[];
  readonly details?: Readonly<Record<string, unknown>>;
}

/** An error that callers are meant to see. Any other kind is logged and masked. */
export class TeamsheetError extends Error {
  override readonly name = 'TeamsheetError';
  readonly extensions: ErrorExtensions;

  constructor(code: ErrorCode, message: string, more: Pick<ErrorExtensions, 'faults' | 'details'> = {}) {
    super(message);
    const first = more.faults?.[0];
    this.extensions = { code, ...(first && { field: lastFieldOf(first.path), value: first.value }), ...more };
  }

  /** The same error, for an input that is at `path` inside a larger one. */
  within(path: Path): TeamsheetError {
    const { code, faults, details } = this.extensions;
    if (!faults) return this;
    const moved = faults.map((fault) => ({ ...fault, path: [...path, ...fault.path] }));
    return new TeamsheetError(code, this.message, { faults: moved, ...(details && { details }) });
  }
}

/** The innermost field that a path names. */
export function lastFieldOf(path: Path): string {
  return path.findLast((step) => typeof step === 'string') ?? 'input';
}

const MAX_QUOTE = 250;

export function quote(value: unknown): string {
  const text = typeof value === 'string' ? value : String(JSON.stringify(value));
  return text.length > MAX_QUOTE ? `${text.slice(0, MAX_QUOTE)}…` : text;
}

export function invalidValue(path: Path, value: unknown, reason: string): Fault {
  const field = lastFieldOf(path);
  const message = value === undefined ? `Missing value for ${field}` : `Invalid value for ${field}: ${quote(value)}`;
  return { path, value, message, reason };
}

export function repeatedValue(path: Path, value: unknown, reason: string): Fault {
  return { path, value, message: `${invalidValue(path, value, reason).message} (repeated)`, reason };
}

export function invalidInput(...faults: [Fault, ...Fault[]]): TeamsheetError {
  const [{ message, reason }] = faults;
  return new TeamsheetError('BAD_USER_INPUT', reason ? `${message}. ${reason}` : message, { faults });
}

/** An error about one value of the input. */
export function errorAt(code: ErrorCode, fault: Fault, details?: Readonly<Record<string, unknown>>): TeamsheetError {
  return new TeamsheetError(code, fault.message, { faults: [fault], ...(details && { details }) });
}

export function notFound(noun: string, id: unknown, path: Path = ['id']): TeamsheetError {
  return errorAt('NOT_FOUND', { path, value: String(id), message: `No ${noun} has the id ${quote(id)}` });
}

export function overLimit(what: string, limit: number, path?: Path): TeamsheetError {
  const message = `Too many ${what}: the limit is ${limit}`;
  return path
    ? errorAt('LIMIT_EXCEEDED', { path, message }, { limit })
    : new TeamsheetError('LIMIT_EXCEEDED', message, { details: { limit } });
}

export function unavailable(message: string, cause?: unknown): TeamsheetError {
  return Object.assign(new TeamsheetError('UNAVAILABLE', message), { cause });
}
