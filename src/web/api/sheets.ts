// The import and export routes. docs/spreadsheets.md describes the report.

import type { Word } from '../sport.js';
import { ROOT } from '../stored-value.js';
import { ApiError, UNREACHABLE } from './error.js';
import { authorization } from './token.js';

export type FieldChange = { field: string; from: unknown; to: unknown };

export interface Report {
  readonly stored: boolean;
  readonly created: number;
  readonly updated: number;
  readonly unchanged: number;
  readonly teamsCreated: number;
  readonly membershipsAdded: number;
  readonly invalidRows: number;
  readonly errors: readonly { line: number; column?: string; message: string; rows?: number }[];
  readonly notices: readonly string[];
  readonly advice: readonly string[];
  readonly columns: readonly { column: string; readAs: string | null; guessed: boolean; reason?: string }[];
  readonly positions: readonly { word: string; readAs: string | null; guessed: boolean; rows: number }[];
  readonly sport: {
    readonly name: string;
    readonly chosen: boolean;
    readonly positions: readonly Word[];
    readonly skills: readonly Word[];
    readonly positionsAdded: readonly string[];
    readonly skillsAdded: readonly string[];
    readonly scale: { min: number; max: number; decimals: number } | null;
  } | null;
  readonly createdPlayers: readonly { line: number; name: string }[];
  readonly updatedPlayers: readonly { line: number; name: string; changes: readonly FieldChange[] }[];
}

/** Uses XMLHttpRequest, as `fetch` reports no upload progress. A report with bad rows resolves too. */
export function uploadSheet(
  file: File,
  query: string,
  onProgress: (fraction: number) => void,
  signal?: AbortSignal,
): Promise<Report> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', `${ROOT}import/players?${query}`);
    request.responseType = 'json';
    const headers = { ...authorization(), 'content-type': 'application/octet-stream' };
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.upload.onload = () => onProgress(1);
    request.onerror = () =>
      reject(
        navigator.onLine
          ? new ApiError('The sheet could not be sent. If it has changed, choose it again.')
          : UNREACHABLE,
      );
    request.onload = () => {
      const answer = request.response as (Report & { message?: string }) | null;
      if (answer?.columns) resolve(answer);
      else reject(new ApiError(answer?.message ?? `The server answered ${request.status}.`));
    };
    signal?.addEventListener('abort', () => request.abort());
    request.send(file);
  });
}

/** A plain link could not carry the token. */
export async function downloadRoster(): Promise<void> {
  const response = await fetch(`${ROOT}export/players.csv?teams`, { headers: authorization() }).catch(() => {
    throw UNREACHABLE;
  });
  if (!response.ok) throw new ApiError(`The export failed: the server answered ${response.status}.`);
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement('a'), { href, download: 'players.csv' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
