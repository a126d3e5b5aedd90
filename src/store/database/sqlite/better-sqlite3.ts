// SQLite through better-sqlite3, which is an optional dependency.

import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type BetterSqlite3 from 'better-sqlite3';
import { type Binding, hasBigIntColumn } from './binding-types.js';

const require = createRequire(import.meta.url);

export function loadBetterSqlite3(): Binding {
  const Database: typeof BetterSqlite3 = require('better-sqlite3');
  new Database(':memory:').close(); // It loads its native part only when a database is opened.
  return {
    name: 'better-sqlite3',
    open(path, { readOnly, timeoutMs }) {
      const database = new Database(path, { readonly: readOnly, timeout: timeoutMs });
      return {
        prepare(text) {
          const statement = database.prepare(text);
          statement.safeIntegers(statement.reader && hasBigIntColumn(statement.columns()));
          return {
            returnsRows: statement.reader,
            all: (values) => statement.all(values),
            run: (values) => statement.run(values),
          };
        },
        exec: (script) => database.exec(script),
        define: (name, implementation) => database.function(name, implementation),
        close: () => database.close(),
      };
    },
  };
}

/** Running its install script by name works whichever package manager installed it, and whatever scripts that allows. */
export function repairCommand(): string {
  try {
    return `npm run install --prefix "${dirname(require.resolve('better-sqlite3/package.json'))}"`;
  } catch {
    // npm removes an optional dependency that fails to build.
    return `npm install better-sqlite3@12 --ignore-scripts=false ${whereToInstall()}`;
  }
}

/** npm's flags for the project that Teamsheet is installed in. A global installation has no manifest. */
function whereToInstall(): string {
  const root = fileURLToPath(new URL('../../../..', import.meta.url));
  const [project = root] = root.split(/[\\/]node_modules[\\/]/);
  if (existsSync(join(project, 'package.json'))) return `--prefix "${project.replace(/[\\/]$/, '')}"`;
  return `--global --prefix "${process.platform === 'win32' ? project : dirname(project)}"`;
}
