// SQLite through Node's own `node:sqlite`.

import { type Binding, hasBigIntColumn, type Statement } from './binding-types.js';

/** The part of the module that is used here, as the types of Node 20 do not have it. */
interface NodeSqlite {
  readonly StatementSync: { readonly prototype: Partial<StatementSync> };
  readonly DatabaseSync: new (path: string, options: { readOnly: boolean }) => DatabaseSync;
}

interface DatabaseSync {
  prepare(text: string): StatementSync;
  exec(script: string): void;
  function(name: string, implementation: () => number): void;
  close(): void;
}

interface StatementSync {
  columns(): { readonly type: string | null }[];
  setReadBigInts(isEnabled: boolean): void;
  all(...values: readonly unknown[]): unknown[];
  run(...values: readonly unknown[]): ReturnType<Statement['run']>;
}

/** The primary result codes that failures.ts tells apart: https://sqlite.org/rescode.html */
const RESULT_CODES: Readonly<Record<number, string>> = {
  5: 'SQLITE_BUSY',
  6: 'SQLITE_LOCKED',
  8: 'SQLITE_READONLY',
  10: 'SQLITE_IOERR',
  13: 'SQLITE_FULL',
  14: 'SQLITE_CANTOPEN',
};

export function loadNodeSqlite(): Binding {
  const sqlite = withoutWarnings(() => process.getBuiltinModule('node:sqlite')) as NodeSqlite | undefined;
  // `columns` came last of what is needed.
  if (!sqlite?.StatementSync.prototype.columns) throw new Error('node:sqlite is missing or too old.');
  return {
    name: 'node:sqlite',
    open(path, { readOnly, timeoutMs }) {
      const database = withResultCode(() => new sqlite.DatabaseSync(path, { readOnly }));
      database.exec(`PRAGMA busy_timeout = ${Math.ceil(timeoutMs)}`); // Node 23 ignores the `timeout` option.
      return {
        prepare: (text) => adapt(withResultCode(() => database.prepare(text))),
        exec: (script) => withResultCode(() => database.exec(script)),
        define: (name, implementation) => database.function(name, implementation),
        close: () => database.close(),
      };
    },
  };
}

function adapt(statement: StatementSync): Statement {
  const columns = statement.columns();
  statement.setReadBigInts(hasBigIntColumn(columns));
  return {
    returnsRows: columns.length > 0,
    all: (values) => withResultCode(() => statement.all(...values)),
    run: (values) => withResultCode(() => statement.run(...values)),
  };
}

/** Node gives every error of SQLite's the same `code`. The low byte of its `errcode` is the primary result code. */
function withResultCode<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const code = RESULT_CODES[((error as { readonly errcode?: number }).errcode ?? 0) & 0xff];
    throw code ? Object.assign(error as Error, { code }) : error;
  }
}

/** Node 22 warns that the module is experimental, in every thread that loads it. A user can do nothing about that. */
function withoutWarnings<Result>(load: () => Result): Result {
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return load();
  } finally {
    process.emitWarning = emitWarning;
  }
}
