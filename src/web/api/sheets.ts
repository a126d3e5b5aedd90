// The import and export routes. docs/spreadsheets.md describes the report.

import type { Word } from '../sport.js';
import { ROOT } from '../stored-value.js';
import { TIMEOUT_MS } from './client.js';
import { ApiError, TIMEOUT, toApiError, UNREACHABLE } from './error.js';
import { authorization } from './token.js';

/** Each list of a report stops at this length. Its counts are complete. */
export const MAX_LISTED = 100;

export type Parameter = readonly [name: string, value: string];
export type FieldChange = { field: string; from: unknown; to: unknown };
type Row = { line: number; name: string };
type Membership = { id: number | null; name: string; team: string };

export interface Answer {
  readonly label: string;
  readonly parameters: readonly Parameter[];
}

export interface Question {
  readonly kind: string;
  readonly message: string;
  readonly answers: readonly Answer[];
}

export interface Report {
  readonly stored: boolean;
  readonly plan: string;
  readonly recognisedAs: 'export' | 'remembered' | null;
  readonly created: number;
  readonly updated: number;
  readonly unchanged: number;
  readonly teamsCreated: number;
  readonly membershipsAdded: number;
  readonly membershipsRemoved: number;
  readonly numbersChanged: number;
  readonly missingCount: number;
  readonly similarCount: number;
  readonly invalidRows: number;
  readonly errors: readonly { line: number; column?: string; message: string; rows?: number }[];
  readonly notices: readonly string[];
  readonly advice: readonly string[];
  readonly questions: readonly Question[];
  readonly columns: readonly {
    column: string;
    name?: string;
    readAs: string | null;
    guessed: boolean;
    reason?: string;
  }[];
  readonly positions: readonly { word: string; readAs: string | null; guessed: boolean; rows: number }[];
  readonly sport: {
    readonly name: string;
    readonly chosen: boolean;
    readonly positions: readonly Word[];
    readonly skills: readonly Word[];
    readonly positionsAdded: readonly string[];
    readonly skillsAdded: readonly string[];
    readonly flagsTurnedOn: readonly string[];
    readonly scale: { min: number; max: number; decimals: number } | null;
  } | null;
  readonly createdPlayers: readonly Row[];
  readonly updatedPlayers: readonly (Row & { changes: readonly FieldChange[] })[];
  readonly renamed: readonly { line: number; from: string; to: string }[];
  readonly missing: readonly { id: number; name: string }[];
  readonly moved: readonly { id: number; name: string; from: readonly string[]; to: readonly string[] }[];
  readonly joined: readonly (Membership & { number: number | null })[];
  readonly left: readonly Membership[];
  readonly renumbered: readonly (Membership & { from: number | null; to: number | null })[];
}

export const CANCELLED = new ApiError('You cancelled this.', 'CANCELLED');
const FILE_CHANGED = new ApiError('The file has changed or moved since you chose it. Choose it again.');

/** The server is silent while it works on a sheet, so it gets time to do that at this slow rate. */
const BYTES_PER_MS = 5;
/** The server's own limit for an import. */
const LONGEST_WAIT_MS = 3_600_000;

interface TransferOptions {
  readonly file?: File;
  readonly headers?: Record<string, string>;
  readonly signal?: AbortSignal;
  /** Multiplies the time-out. */
  readonly patience?: number;
  onProgress?(fraction: number): void;
}

/** Uses XMLHttpRequest, as `fetch` reports no upload progress. Any progress, in either direction, restarts the time-out. */
function transfer(path: string, options: TransferOptions = {}): Promise<{ status: number; body: Blob }> {
  const { file, headers, signal, patience = 1, onProgress } = options;
  const timeoutMs = Math.min(patience * (TIMEOUT_MS + (file?.size ?? 0) / BYTES_PER_MS), LONGEST_WAIT_MS);
  const request = new XMLHttpRequest();
  let timer: number | undefined;

  return new Promise((resolve, reject) => {
    const stop = (error: ApiError): void => {
      reject(error);
      request.abort();
    };
    const restartTimer = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => stop(TIMEOUT), timeoutMs);
    };
    request.open(file ? 'POST' : 'GET', ROOT + path);
    request.responseType = 'blob';
    for (const [name, value] of Object.entries({ ...authorization(), ...headers }))
      request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => {
      restartTimer();
      onProgress?.(total ? loaded / total : 1);
    };
    request.onprogress = restartTimer;
    request.onerror = () => reject(UNREACHABLE);
    request.onload = () => resolve({ status: request.status, body: request.response ?? new Blob() });
    request.onloadend = () => clearTimeout(timer);
    signal?.addEventListener('abort', () => stop(CANCELLED));
    restartTimer();
    request.send(file);
  });
}

/** Gives null if a proxy has answered in the server's place. */
function parseBody(body: Blob): Promise<(Partial<Report> & { message?: string }) | null> {
  return body
    .text()
    .then(JSON.parse)
    .catch(() => null);
}

/** Throws an `ApiError`. A report that was not stored, for its bad rows or for an unexpected plan, resolves too. */
export async function uploadSheet(file: File, query: string, options: TransferOptions): Promise<Report> {
  const headers = { ...options.headers, 'content-type': 'application/octet-stream' };
  const { status, body } = await transfer(`import/players?${query}`, { ...options, file, headers }).catch(
    async (error: ApiError) => {
      // A browser refuses to read a file that was saved again, and reports that as it does a network failure.
      const firstByte = file.slice(0, 1);
      if (error === UNREACHABLE) await firstByte.text().catch(() => Promise.reject(FILE_CHANGED));
      throw error;
    },
  );
  const answer = await parseBody(body);
  if (!answer?.columns) throw toApiError(status, answer);
  return answer as Report;
}

/** Throws an `ApiError`. A plain link could not carry the token. */
export async function downloadRoster(): Promise<void> {
  const { status, body } = await transfer('export/players.csv?teams');
  if (status !== 200 || !body.type.startsWith('text/csv')) throw toApiError(status, await parseBody(body));
  const href = URL.createObjectURL(body);
  Object.assign(document.createElement('a'), { href, download: 'players.csv' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
