// What the store needs of a library that binds SQLite. Errors have SQLite's name for them as their `code`.

export interface OpenOptions {
  readonly readOnly: boolean;
  /** How long a statement waits for another connection's lock. */
  readonly timeoutMs: number;
}

/** Give one value for each parameter: null, a number, a bigint, bytes, or text without NUL. The bindings differ on others. */
export interface Statement {
  readonly returnsRows: boolean;
  /** The integers of a statement that reads a BIGINT column are `bigint`s, as a number may be too small for them. */
  all(values: readonly unknown[]): unknown[];
  run(values: readonly unknown[]): { readonly changes: number; readonly lastInsertRowid: number | bigint };
}

export function hasBigIntColumn(columns: readonly { readonly type: string | null }[]): boolean {
  return columns.some(({ type }) => type === 'BIGINT');
}

export interface Handle {
  prepare(text: string): Statement;
  /** Runs any number of statements. */
  exec(script: string): void;
  /** Defines an SQL function without parameters. */
  define(name: string, implementation: () => number): void;
  close(): void;
}

export interface Binding {
  readonly name: string;
  open(path: string, options: OpenOptions): Handle;
}
