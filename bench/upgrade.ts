// Times the migration of a million players from the first format. docs/performance.md explains the method.

import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { sqliteBinding } from '../src/store/database/sqlite/binding.js';
import { administer, KINDS, Scratch, settle } from './databases.js';
import { MAIN } from './processes.js';
import { describeMachine, figure, printTable } from './report.js';

const PLAYERS = 1_000_000;
const NOW = new Date().toISOString();

/** Three skills each, as in the sample roster. */
const ROSTER = `
  CREATE TABLE teamsheet_migrations (name TEXT NOT NULL PRIMARY KEY);
  INSERT INTO teamsheet_migrations VALUES ('0001_roster');
  WITH RECURSIVE ids (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM ids WHERE n < ${PLAYERS})
  INSERT INTO players (name, name_key, position, defense, attack, speed, best, skill_list, version, created_at, updated_at)
  SELECT 'Player ' || n, 'player ' || n, CASE n % 3 WHEN 0 THEN 'defender' WHEN 1 THEN 'midfielder' ELSE 'forward' END,
    n % 47, n % 43, 50 + n % 41, 50 + n % 41,
    '[[' || (3 * n) || ',"defense",' || (n % 47) || '],[' || (3 * n + 1) || ',"attack",' || (n % 43) || '],['
      || (3 * n + 2) || ',"speed",' || (50 + n % 41) || ']]',
    1, '${NOW}', '${NOW}' FROM ids;
  INSERT INTO skills (id, player_id, skill, value, place)
  SELECT 3 * id + place, id, skill, CASE place WHEN 0 THEN defense WHEN 1 THEN attack ELSE speed END, place
  FROM players CROSS JOIN (SELECT 0 AS place, 'defense' AS skill UNION ALL SELECT 1, 'attack' UNION ALL SELECT 2, 'speed') s;`;

console.log(describeMachine());
const rows: string[][] = [];
for (const kind of KINDS) {
  const scratch = new Scratch();
  try {
    const DATABASE_URL = await scratch.empty(kind);
    const tables = readFileSync(`prisma/${kind.toLowerCase()}/migrations/0001_roster/migration.sql`, 'utf8');
    // The indexes are built after the rows are in, which is quicker.
    const indexes = tables.match(/^CREATE (UNIQUE )?INDEX .*$/gm) ?? [];
    const script = [indexes.reduce((text, index) => text.replace(index, ''), tables), ROSTER, ...indexes].join('\n');
    if (kind === 'SQLite') {
      const handle = sqliteBinding().open(DATABASE_URL.slice('file:'.length), { readOnly: false, timeoutMs: 0 });
      handle.exec(script);
      handle.close();
    } else await administer(DATABASE_URL, script);
    await settle(DATABASE_URL);

    const startedAt = performance.now();
    await promisify(execFile)(process.execPath, [MAIN, 'migrate'], { env: { DATABASE_URL } });
    rows.push([kind, figure((performance.now() - startedAt) / 1000)]);
  } finally {
    await scratch.remove();
  }
}
printTable(`Migrating ${figure(PLAYERS)} players`, ['Database', 'Seconds'], rows);
