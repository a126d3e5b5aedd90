// The tables and their rows, as scripts/prisma-generator.ts describes Prisma's models. Raw SQL is built from this.

import { MODELS, type Rows } from '../generated/tables.js';

export type { Rows };
export type Table = keyof Rows;
export type FieldOf<Name extends Table> = keyof Rows[Name] & string;
export type ModelOf<Name extends Table> = (typeof MODELS)[Name];
/** The tables whose model has a trait, such as `isEntity`. */
export type TableThat<Trait extends keyof TableInfo> = {
  [Name in Table]: ModelOf<Name>[Trait] extends true ? Name : never;
}[Table];

export type Scalar = 'String' | 'Boolean' | 'Int' | 'BigInt' | 'Float' | 'Decimal' | 'DateTime' | 'Json' | 'Bytes';

export interface ColumnInfo {
  readonly type: Scalar;
  readonly isNullable: boolean;
  /** Whether an index ends with this column and the id, and so gives its sort order. */
  readonly isIndexed: boolean;
}

interface TableInfo {
  readonly model: string;
  /** Whether the database generates its ids. */
  readonly isEntity: boolean;
  /** Whether it is an entity with `version`, `createdAt` and `updatedAt`. */
  readonly isVersioned: boolean;
  /** Whether it only repeats what another table holds. */
  readonly isDerived: boolean;
  readonly columns: Readonly<Record<string, ColumnInfo>>;
  /** Its foreign keys, such as `{ field: 'team', key: 'teamId', table: 'teams', inverse: 'memberships' }`. */
  readonly references: readonly { field: string; key: string; table: Table; inverse: string }[];
  readonly uniqueKeys: readonly (readonly string[])[];
}

export const TABLES: Readonly<Record<Table, TableInfo>> = MODELS;
/** Each comes after those that it refers to. */
export const ALL_TABLES = Object.keys(TABLES) as Table[];

export function tablesThat<Trait extends keyof TableInfo>(trait: Trait): TableThat<Trait>[] {
  return ALL_TABLES.filter((table) => TABLES[table][trait] === true) as TableThat<Trait>[];
}

export function fieldsOf<Name extends Table>(table: Name): FieldOf<Name>[] {
  return Object.keys(TABLES[table].columns) as FieldOf<Name>[];
}

export function scalarOf(table: Table, field: string): Scalar {
  return (TABLES[table].columns[field] as ColumnInfo).type;
}

/** Every model maps `nameKey` to `name_key`, and so on. */
export function columnOf(field: string): string {
  return field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** The reverse of `columnOf`. */
export function camelCase(name: string): string {
  return name.replace(/_(\w)/g, (_match, letter: string) => letter.toUpperCase());
}

/** The model's name on Prisma's client, such as `deletedPlayer`. */
export function modelKeyOf<Name extends Table>(table: Name): Uncapitalize<ModelOf<Name>['model']> {
  return TABLES[table].model.replace(/^./, (letter) => letter.toLowerCase()) as Uncapitalize<ModelOf<Name>['model']>;
}

/** What errors call a row, such as `deleted player`. */
export function nounOf(table: Table): string {
  return columnOf(modelKeyOf(table)).replaceAll('_', ' ');
}
