import { TeamsheetError } from '../../domain/errors.js';

/** A longer row is an error, which bounds the memory that parsing one can take. */
export const MAX_ROW_LENGTH = 256 * 1024;

/** The error for a file that cannot be imported at all, as opposed to an error in one row. */
export function unreadable(message: string): TeamsheetError {
  return new TeamsheetError('BAD_USER_INPUT', message);
}

export const SAVE_AS = 'Open it, choose File → Save As, pick "CSV UTF-8" or .xlsx, and import that file.';

export function notAWorkbook(): TeamsheetError {
  return unreadable(`This is not an .xlsx workbook, or it is damaged. ${SAVE_AS}`);
}
