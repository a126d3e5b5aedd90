// Derives filters and sorts from the columns of Prisma's models.

import { fold } from '../../domain/fold.js';
import type { Dialect } from '../database/dialect.js';
import { raw } from '../database/sql.js';
import { type ColumnInfo, columnOf, type Rows, TABLES, type Table } from '../database/tables.js';
import { type Column, type Fields, ID } from './collections.js';

type Values = Readonly<Record<string, string | number | boolean | null>>;

const NUMERIC: ReadonlySet<string> = new Set(['Int', 'Float', 'BigInt', 'Decimal']);

/** `name` has the column `nameKey` beside it, which holds it without case or accents, for searching and sorting. */
export function foldedKeyOf(table: Table, field: string): string | undefined {
  return `${field}Key` in TABLES[table].columns ? `${field}Key` : undefined;
}

export function withFoldedKeys<Name extends Table>(table: Name, values: object): Rows[Name] {
  const row: Record<string, unknown> = { ...values };
  for (const [field, value] of Object.entries(values)) {
    const key = foldedKeyOf(table, field);
    if (key) row[key] = typeof value === 'string' ? fold(value) : null;
  }
  return row as Rows[Name];
}

/** The id, and those of `names` that the table has. */
export function columnFields(table: Table, names: readonly string[], dialect: Dialect): Fields<object> {
  const present = names.filter((name) => name in TABLES[table].columns);
  return { id: ID, ...Object.fromEntries(present.map((name) => [name, columnField(table, name, dialect)])) };
}

function columnField(table: Table, field: string, dialect: Dialect): Column<Values> {
  const key = foldedKeyOf(table, field);
  const name = columnOf(key ?? field);
  const { type, isNullable, isIndexed } = TABLES[table].columns[key ?? field] as ColumnInfo;
  const plain = `t.${name}`;
  function define(
    kind: Column<Values>['kind'],
    convert: (value: unknown) => string | number,
    expression = plain,
  ): Column<Values> {
    const read = (item: Values): string | number | null => (item[field] === null ? null : convert(item[field]));
    return {
      kind,
      name,
      read,
      expression: raw(expression),
      nullable: isNullable,
      indexed: isIndexed && expression === plain,
    };
  }
  if (key) return define('name', (text) => fold(String(text)));
  if (type === 'Boolean') return define('number', Number, `CAST(${plain} AS INTEGER)`);
  return NUMERIC.has(type) ? define('number', Number) : define('word', String, dialect.toJson(type, plain));
}
