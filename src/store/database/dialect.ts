// The SQL that differs between SQLite and PostgreSQL.

import { raw, type Sql, sql, TRUE } from './sql.js';
import { type Scalar, type Table, tablesThat } from './tables.js';

export type ColumnType = 'integer' | 'double precision' | 'text';

/** SQL expressions by type, in which `?` stands for the operand. A type that is not listed needs no conversion. */
function conversions(templates: Partial<Record<Scalar, string>>): (type: Scalar, operand: string) => string {
  return (type, operand) => templates[type]?.replaceAll('?', operand) ?? operand;
}

/** The few things that the two databases spell differently. A list is bound as one value, so it may be of any length. */
export interface Dialect {
  /** A statement's text, with this database's placeholders. */
  text(statement: Sql): string;
  /** A JSON array of the expressions. */
  tuple(...expressions: string[]): string;
  /** The aggregate that gathers an expression into a JSON array. */
  gather(expression: string): string;
  /** Marks JSON text, or a subquery's JSON, so that other JSON holds it as a value and not as a string. */
  nest(expression: string): string;
  /** A column's value as `Rows` has it, which is the same JSON on both databases. */
  toJson(type: Scalar, column: string): string;
  /** The reverse of `toJson`, for a bound value or a column of `jsonTable`. */
  fromJson(type: Scalar, value: string): string;
  /** The number in a text column between `marker` and the next `]`, or null if `marker` is not there. */
  numberAfter(column: string, marker: string): Sql;
  /** A table of the strings in a JSON array, in the column `value`. */
  elementsOf(array: Sql): Sql;
  oneOf(expression: Sql, type: ColumnType, values: readonly (string | number)[]): Sql;
  /** `oneOf` for ids that an index will be searched for. */
  lookUp(column: string, ids: readonly number[]): Sql;
  /** The same for the few ids that a query selects. */
  lookUpSelected(column: string, query: Sql): Sql;
  /** Selects the players' ids that `query` does, run once for each pair as `head.position` and `head.skill`. */
  forEachHead(heads: readonly { readonly position: string; readonly skill: string }[], query: Sql): Sql;
  /** A table named `input` that holds the tuples, in columns like those of `table`. */
  jsonTable(table: Table, columns: readonly string[], tuples: readonly (readonly unknown[])[]): Sql;
  /** A redundant condition for a join to a `jsonTable` that holds these ids, where the planner needs one. */
  joinHint(column: string, ids: readonly number[]): Sql;
  /** Follows a table's alias when a short list of ids should drive the query, and not an index that fits its order. */
  readonly byIdOnly: string;
  /** A condition that every row `t` meets. A slow statement tests it first, so that it can be cancelled part-way. */
  readonly cancellable: Sql;
  /** The highest id that a table has ever generated, or null. */
  lastId(table: string): Sql;
  /** A JSON array of ids that no row has had. They must be used before more are requested. */
  freshIds(table: string, count: number): Sql;
  setLastId(table: string, id: number): Sql[];
  /** What to run in a long write, before loading many players who have this many skills. */
  beforeBulk(skills: number): readonly Sql[];
  /** What to run after loading many rows. */
  readonly afterBulk: readonly Sql[];
}

export const SQLITE: Dialect = {
  text: (statement) => statement.sql,
  tuple: (...expressions) => `json_array(${expressions.join(', ')})`,
  gather: (expression) => `json_group_array(${expression})`,
  // A subquery needs it too, as some builds of SQLite forget that its value is JSON.
  nest: (expression) => `json((${expression}))`,
  toJson: conversions({
    Boolean: "json(CASE ? WHEN 1 THEN 'true' WHEN 0 THEN 'false' END)",
    BigInt: 'CAST(? AS TEXT)',
    Decimal: 'CAST(? AS TEXT)',
    Json: 'CAST(? AS TEXT)',
    Bytes: 'CASE WHEN ? IS NOT NULL THEN lower(hex(?)) END',
  }),
  fromJson: conversions({ Bytes: 'unhex(?)' }),
  numberAfter: (column, marker) =>
    sql`CAST(substr(${raw(column)}, nullif(instr(${raw(column)}, ${marker}), 0) + ${marker.length}, 16) AS REAL)`,
  elementsOf: (array) => sql`json_each(${array})`,
  oneOf: (expression, _type, values) => sql`${expression} IN (SELECT value FROM json_each(${JSON.stringify(values)}))`,
  lookUp: (column, ids) => SQLITE.oneOf(raw(column), 'integer', ids),
  lookUpSelected: (column, query) => sql`${raw(column)} IN (${query})`,
  forEachHead: (heads, query) => sql`
    SELECT found.id
    FROM (SELECT value ->> 'position' AS position, value ->> 'skill' AS skill FROM json_each(${JSON.stringify(heads)})) head
    CROSS JOIN players found WHERE found.id IN (${query})`,
  jsonTable(_table, columns, tuples) {
    const names = columns.map((name, index) => `value ->> ${index} AS ${name}`).join(', ');
    return sql`(SELECT ${raw(names)} FROM json_each(${JSON.stringify(tuples)})) AS input`;
  },
  // Given the ids, SQLite would start from them, and scan the whole JSON again for each.
  joinHint: () => TRUE,
  byIdOnly: 'NOT INDEXED',
  cancellable: raw('(t.id % 61 <> 0 OR not_cancelled())'), // a call into JavaScript for every row would be slow
  lastId: (table) => sql`SELECT max(seq) FROM sqlite_sequence WHERE name = ${table}`,
  freshIds: (table, count) => sql`
    WITH RECURSIVE steps (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM steps WHERE n < ${count})
    SELECT json_group_array(n + (SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = ${table})) FROM steps`,
  setLastId: (table, id) => [
    sql`DELETE FROM sqlite_sequence WHERE name = ${table}`,
    sql`INSERT INTO sqlite_sequence (name, seq) VALUES (${table}, CAST(${id} AS INTEGER))`,
  ],
  // An import adds to hundreds of places in the indexes for each skill, and slows down if their pages do not fit the cache.
  beforeBulk: (skills) => [raw(`PRAGMA cache_size = -${Math.max(48_000, 1_400 * skills)}`)],
  afterBulk: [],
};

export const POSTGRESQL: Dialect = {
  text: (statement) => statement.text,
  tuple: (...expressions) => `json_build_array(${expressions.join(', ')})`,
  gather: (expression) => `coalesce(json_agg(${expression}), '[]')`,
  nest: (expression) => `(${expression})::json`,
  toJson: conversions({
    BigInt: '?::text',
    Decimal: 'trim_scale(?)::text',
    DateTime: `to_char(?, 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`,
    Json: '?::text',
    Bytes: "encode(?, 'hex')",
  }),
  fromJson: conversions({ Json: "(? #>> '{}')::jsonb", Bytes: "decode(convert_from(?, 'UTF8'), 'hex')" }),
  numberAfter: (column, marker) =>
    sql`nullif(split_part(split_part(${raw(column)}, ${marker}, 2), ']', 1), '')::double precision`,
  elementsOf: (array) => sql`json_array_elements_text(${array}::json)`,
  oneOf: (expression, type, values) => sql`${expression} = ANY(${values}::${raw(type)}[])`,
  // The subquery hides the list's length, so that PostgreSQL keeps one plan instead of making another for each list.
  lookUp: (column, ids) =>
    ids.length === 1
      ? sql`${raw(column)} = ${ids[0]}`
      : sql`${raw(column)} = ANY((SELECT ${`{${ids.join()}}`}::text::integer[])::integer[])`,
  lookUpSelected: (column, query) => sql`${raw(column)} = ANY(ARRAY(${query}))`,
  forEachHead: (heads, query) => sql`
    SELECT found.id FROM json_to_recordset(${JSON.stringify(heads)}::json) AS head (position text, skill text),
    LATERAL (${query}) found (id)`,
  jsonTable(table, columns, tuples) {
    const records = tuples.map((tuple) => {
      const record: Record<string, unknown> = {};
      for (let at = 0; at < columns.length; at++) record[columns[at] as string] = tuple[at];
      return record;
    });
    return sql`json_populate_recordset(NULL::${raw(table)}, ${JSON.stringify(records)}::json) AS input`;
  },
  // Without the ids, PostgreSQL expects many rows and scans the table.
  joinHint: (column, ids) => POSTGRESQL.lookUp(column, ids),
  byIdOnly: '',
  cancellable: TRUE,
  lastId: (table) => sql`SELECT pg_sequence_last_value(pg_get_serial_sequence(${table}, 'id')::regclass)`,
  freshIds: (table, count) =>
    sql`SELECT json_agg(nextval(${raw(`'${table}_id_seq'`)})) FROM generate_series(1, ${count}::integer)`,
  setLastId: (table, id) => [sql`SELECT setval(pg_get_serial_sequence(${table}, 'id'), ${id})`],
  // Foreign key checks cache their first plan. If that plan scanned a table that was small then, an import would be quadratic.
  beforeBulk: () => [sql`SET LOCAL enable_seqscan = off`, sql`DISCARD PLANS`],
  afterBulk: [raw(`ANALYZE ${[...new Set([...tablesThat('isEntity'), ...tablesThat('isDerived')])]}`)],
};
