import { raw, type Sql, sql } from './sql.js';

export type ColumnType = 'integer' | 'text';
export type Row = Readonly<Record<string, string | number | null>>;

/** The few things that the two databases spell differently. Lists travel as one value, so none is too long to bind. */
export interface Dialect {
  /** A statement's text, with this database's placeholders. */
  text(statement: Sql): string;
  /** A JSON array of the expressions. */
  tuple(...expressions: string[]): string;
  /** A column that holds JSON text, as part of a tuple. */
  embed(column: string): string;
  /** The aggregate that gathers an expression into a JSON array. */
  gather(expression: string): string;
  oneOf(column: string, type: ColumnType, values: readonly (string | number)[]): Sql;
  /** `oneOf` for ids that an index will be searched for. */
  lookUp(column: string, ids: readonly number[]): Sql;
  /** A table named `given` that holds the rows. */
  given(columns: readonly (readonly [string, ColumnType])[], rows: readonly Row[]): Sql;
  /** Follows a table's alias when a short list of ids should drive the query, and not an index that fits its order. */
  readonly byIdOnly: string;
  /** The highest id that a table has ever given out, or null. */
  lastId(table: string): Sql;
  /** A JSON array of ids that no row has had. They must be used before more are asked for. */
  freshIds(table: string, count: number): Sql;
  setLastId(table: string, id: number): Sql[];
  /** The `name` and `sql` of the indexes on players, where a transaction can drop them without stopping readers. */
  readonly droppableIndexes?: Sql;
  /** What to run after loading many rows. */
  readonly afterBulk: readonly Sql[];
}

export const SQLITE: Dialect = {
  text: (statement) => statement.sql,
  tuple: (...expressions) => `json_array(${expressions.join(', ')})`,
  embed: (column) => `json(${column})`,
  gather: (expression) => `json_group_array(${expression})`,
  oneOf: (column, _type, values) => sql`${raw(column)} IN (SELECT value FROM json_each(${JSON.stringify(values)}))`,
  lookUp: (column, ids) => SQLITE.oneOf(column, 'integer', ids),
  given(columns, rows) {
    const names = columns.map(([name], index) => `value ->> ${index} AS ${name}`).join(', ');
    const tuples = rows.map((row) => columns.map(([name]) => row[name]));
    return sql`(SELECT ${raw(names)} FROM json_each(${JSON.stringify(tuples)})) AS given`;
  },
  byIdOnly: 'NOT INDEXED',
  lastId: (table) => sql`SELECT max(seq) FROM sqlite_sequence WHERE name = ${table}`,
  freshIds: (table, count) => sql`
    WITH RECURSIVE steps (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM steps WHERE n < ${count})
    SELECT json_group_array(n + (SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = ${table})) FROM steps`,
  setLastId: (table, id) => [
    sql`DELETE FROM sqlite_sequence WHERE name = ${table}`,
    sql`INSERT INTO sqlite_sequence (name, seq) VALUES (${table}, CAST(${id} AS INTEGER))`,
  ],
  droppableIndexes: sql`SELECT name, sql FROM sqlite_schema WHERE tbl_name = 'players' AND sql LIKE 'CREATE INDEX players%'`,
  afterBulk: [],
};

export const POSTGRESQL: Dialect = {
  text: (statement) => statement.text,
  tuple: (...expressions) => `json_build_array(${expressions.join(', ')})`,
  embed: (column) => `${column}::json`,
  gather: (expression) => `coalesce(json_agg(${expression}), '[]')`,
  oneOf: (column, type, values) => sql`${raw(column)} = ANY(${values}::${raw(type)}[])`,
  // The subquery hides the list's length, so that PostgreSQL keeps one plan instead of making another for each list.
  lookUp: (column, ids) => sql`${raw(column)} = ANY((SELECT ${`{${ids.join()}}`}::text::integer[])::integer[])`,
  given(columns, rows) {
    const names = columns.map((column) => column.join(' ')).join(', ');
    return sql`json_to_recordset(${JSON.stringify(rows)}::json) AS given (${raw(names)})`;
  },
  byIdOnly: '',
  lastId: (table) => sql`SELECT pg_sequence_last_value(pg_get_serial_sequence(${table}, 'id')::regclass)`,
  freshIds: (table, count) =>
    sql`SELECT json_agg(nextval(${raw(`'${table}_id_seq'`)})) FROM generate_series(1, ${count}::integer)`,
  setLastId: (table, id) => [sql`SELECT setval(pg_get_serial_sequence(${table}, 'id'), ${id})`],
  afterBulk: [sql`ANALYZE players, skills, teams, memberships`],
};
