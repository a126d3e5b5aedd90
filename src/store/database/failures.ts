// Classifies the drivers' errors, and turns temporary ones into `UNAVAILABLE`.

import { TeamsheetError, unavailable } from '../../domain/errors.js';

/** A serialisation failure, a deadlock, or a unique key that a concurrent transaction took first. */
const CONTENTION = /^(40001|40P01|23505)$/;
const LOCKED = /^(SQLITE_BUSY|SQLITE_LOCKED|55P03$)/;
const TOO_SLOW = /^(57014|25P03)$/;
const UNREACHABLE =
  /^(08...|53...|57P0.|E(CONN\w+|PIPE|TIMEDOUT|NOTFOUND|AI_AGAIN|HOSTUNREACH|NETUNREACH|NOENT)|SQLITE_CANTOPEN)$/;
const NOT_WRITABLE = /^(25006$|SQLITE_READONLY)/;
const DENIED = /^42501$/;
const NO_SPACE = /^(53100|SQLITE_FULL)$/;
const DISK_FAILED = /^(58030$|SQLITE_IOERR)/;

export const READ_ONLY = 'The database is read-only, so nothing can be written. Try again shortly.';

/** These are detected only when a write fails. */
const DISK_FAULTS: readonly (readonly [code: RegExp, message: string])[] = [
  [NO_SPACE, 'The disk is full, so nothing can be written.'],
  [DISK_FAILED, "The database's files cannot be written or read. Its disk may be full."],
];
/** node-postgres gives these no code. */
const CONNECTION_LOST =
  /Connection terminated|timeout exceeded when trying to connect|is not queryable|timeout expired/;

/** Prisma preserves a driver's code, and our own errors have the driver's as their cause. */
function hasCode(error: unknown, pattern: RegExp): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const { code, cause } = error as { readonly code?: unknown; readonly cause?: unknown };
  return (typeof code === 'string' && pattern.test(code)) || hasCode(cause, pattern);
}

export function isContention(error: unknown): boolean {
  return !(error instanceof TeamsheetError) && hasCode(error, CONTENTION);
}

export function isLocked(error: unknown): boolean {
  return hasCode(error, LOCKED);
}

export function isReadOnly(error: unknown): boolean {
  return hasCode(error, NOT_WRITABLE);
}

export function isDenied(error: unknown): boolean {
  return hasCode(error, DENIED);
}

export function isCutOff(error: unknown): boolean {
  if (error instanceof TeamsheetError) return isCutOff(error.cause);
  return hasCode(error, UNREACHABLE) || (error instanceof Error && CONNECTION_LOST.test(error.message));
}

export function diskFaultOf(error: unknown): string | undefined {
  return DISK_FAULTS.find(([code]) => hasCode(error, code))?.[1];
}

export function busy(cause?: unknown): TeamsheetError {
  return unavailable('The database is busy with another write. Try again shortly.', cause);
}

export function tooSlow(cause?: unknown): TeamsheetError {
  return unavailable('The database took too long to answer.', cause);
}

/** An `UNAVAILABLE` error for a temporary fault; any other error as it is. */
export function explainFailure(error: unknown): unknown {
  if (error instanceof TeamsheetError) return error;
  if (isLocked(error) || isContention(error)) return busy(error);
  if (hasCode(error, TOO_SLOW)) return tooSlow(error);
  const fault = isReadOnly(error) ? READ_ONLY : diskFaultOf(error);
  if (fault) return unavailable(fault, error);
  if (isDenied(error))
    return unavailable("Permission denied: the database's role lacks a right that this needs.", error);
  return isCutOff(error) ? unavailable('The database cannot be reached. Try again shortly.', error) : error;
}

export function throwExplained(error: unknown): never {
  throw explainFailure(error);
}

export function transactionIsOver(): Error {
  return new Error('The transaction is over');
}
