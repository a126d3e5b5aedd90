// The lines of a backup file. docs/databases.md describes them, and every later release must read them.

import type { Table } from '../database/tables.js';

export const FORMAT = 3;
export const BACKUP_START = '{"teamsheetBackup":';

export interface BackupHeader {
  readonly teamsheetBackup: number;
  readonly migrations: readonly string[];
  readonly lastIds: Readonly<Record<string, number | null>>;
}

export interface BackupBatch {
  readonly table: Table;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly unknown[])[];
}

export interface BackupTrailer {
  readonly sha256: string;
}

export type RowCounts = Partial<Record<Table, number>>;
