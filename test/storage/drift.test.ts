import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ALL_TABLES, columnOf, fieldsOf } from '../../src/store/database/tables.js';
import { onPostgres, query } from '../support/database.js';
import { startServer } from '../support/server.js';

const at = (path) => new URL(`../../prisma/${path}`, import.meta.url);
const MODELS = readFileSync(at('schema.prisma'), 'utf8').match(/^model [^}]*(?:\}`[^}]*)*^\}/gm);

/** The column type of each Prisma scalar, on SQLite and on PostgreSQL. */
const COLUMN_TYPES = {
  String: ['text', 'text'],
  Boolean: ['boolean', 'boolean'],
  Int: ['integer', 'integer'],
  BigInt: ['bigint', 'bigint'],
  Float: ['real', 'double precision'],
  Decimal: ['decimal', 'numeric'],
  DateTime: ['datetime', 'timestamp without time zone'],
  Json: ['text', 'jsonb'],
  Bytes: ['blob', 'bytea'],
};

/** What a Prisma schema says, one fact a line. */
function declared(models) {
  const tableOf = (model) => /@@map\("(\w+)"\)/.exec(model)[1];
  return models.flatMap((model) => {
    const table = tableOf(model);
    const fields = [...model.matchAll(/^ {2}(\w+) +(\w+)(\??)(.*)$/gm)].filter(([, , type]) => type in COLUMN_TYPES);
    const columns = Object.fromEntries(
      fields.map(([, name, , , rest]) => [name, /@map\("(\w+)"\)/.exec(rest)?.[1] ?? name]),
    );
    const keys = (list) => list.replace(/\(sort: Desc\)/g, ' desc').replace(/\b(?!desc)\w+/g, (name) => columns[name]);
    return [
      ...fields.map(([, name, type, optional, rest]) => {
        const traits = [
          COLUMN_TYPES[type][Number(onPostgres)],
          optional ? 'null' : 'not null',
          rest.includes('autoincrement') && 'numbered',
        ];
        return `${table}.${columns[name]} ${traits.filter(Boolean).join(' ')}`;
      }),
      ...[...model.matchAll(/@@(index|unique)\(\[(.*)\], map: "(\w+)"/g)].map(
        ([, kind, list, name]) => `${kind} ${name} on ${table} (${keys(list)})`,
      ),
      ...[...model.matchAll(/(\w+)\?? +@relation\(.*fields: \[(\w+)\].*onDelete: (\w+)/g)].map(
        ([, other, field, action]) =>
          `${table}.${columns[field]} refers to ${tableOf(models.find((each) => each.startsWith(`model ${other} `)))} ${action.toLowerCase()}`,
      ),
    ];
  });
}

const SQLITE_FACTS = `
  SELECT t.name || '.' || c.name || ' ' || lower(c.type) || iif(c."notnull", ' not null', ' null')
    || iif(c.pk AND t.sql LIKE '%AUTOINCREMENT%', ' numbered', '') AS fact
  FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'
  UNION ALL SELECT iif(i."unique", 'unique ', 'index ') || i.name || ' on ' || t.name || ' ('
    || (SELECT group_concat(k.name || iif(k."desc", ' desc', ''), ', ') FROM pragma_index_xinfo(i.name) k WHERE k.key) || ')'
  FROM sqlite_schema t, pragma_index_list(t.name) i WHERE t.type = 'table' AND i.origin = 'c'
  UNION ALL SELECT t.name || '.' || f."from" || ' refers to ' || f."table" || ' ' || lower(f.on_delete)
  FROM sqlite_schema t, pragma_foreign_key_list(t.name) f WHERE t.type = 'table'`;

const POSTGRES_FACTS = `
  SELECT table_name || '.' || column_name || ' ' || data_type || CASE is_nullable WHEN 'NO' THEN ' not null' ELSE ' null' END
    || CASE WHEN column_default LIKE 'nextval%' THEN ' numbered' ELSE '' END
    || CASE WHEN data_type = 'text' AND collation_name IS DISTINCT FROM 'C' THEN ' in the locale' ELSE '' END AS fact
  FROM information_schema.columns WHERE table_schema = current_schema()
  UNION ALL SELECT CASE WHEN indexdef LIKE '%UNIQUE%' THEN 'unique ' ELSE 'index ' END || indexname || ' on ' || tablename || ' '
    || lower(replace(substring(indexdef FROM '\\(.*\\)'), '"', ''))
  FROM pg_indexes WHERE schemaname = current_schema() AND indexname NOT LIKE '%_pkey'
  UNION ALL SELECT conrelid::regclass || '.' || attname || ' refers to ' || confrelid::regclass || CASE confdeltype WHEN 'c' THEN ' cascade' ELSE ' other' END
  FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid AND attnum = conkey[1]
  WHERE contype = 'f' AND connamespace = current_schema()::regnamespace`;

test('the two databases have the same list of migrations', () => {
  expect(readdirSync(at('postgresql/migrations'))).toEqual(readdirSync(at('sqlite/migrations')));
});

test('the migrations build exactly what the Prisma schema declares, and raw SQL knows every column', async () => {
  const { databaseUrl } = await startServer();
  const rows = await query(databaseUrl, onPostgres ? POSTGRES_FACTS : SQLITE_FACTS);
  const built = rows.map(({ fact }) => fact).filter((fact) => !/^(sqlite_|teamsheet_migrations)/.test(fact));
  expect(built.sort()).toEqual(declared(MODELS).sort());

  const known = ALL_TABLES.flatMap((table) => fieldsOf(table).map((field) => `${table}.${columnOf(field)}`));
  expect(known.sort()).toEqual(built.flatMap((fact) => /^(\S+) .* null/.exec(fact)?.[1] ?? []).sort());
});

test('a large import leaves every index in place, whether it is stored or not', async () => {
  const { databaseUrl, importCsv } = await startServer();
  const facts = async () =>
    (await query(databaseUrl, onPostgres ? POSTGRES_FACTS : SQLITE_FACTS)).map(({ fact }) => fact).sort();
  const before = await facts();
  const file = `name,position,speed${'\nAna,ST,1'.repeat(6000)}`;
  for (const [options, stored] of [
    ['?dry-run', false],
    ['', true],
  ]) {
    expect((await importCsv(file, options)).body).toMatchObject({ created: 6000, stored });
    expect(await facts()).toEqual(before);
  }
});
