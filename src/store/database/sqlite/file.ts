// Resolves a `file:` URL to a path. A file that cannot be written to is read through a temporary copy.

import {
  accessSync,
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { DatabaseOptions } from '../database.js';
import { sqliteBinding } from './binding.js';

interface DatabaseFile {
  readonly path: string;
  /** Removes the file if it is only a copy. */
  release(): void;
}

export function findFile(options: DatabaseOptions): DatabaseFile {
  // better-sqlite3 drops white space at the end, such as an env file's carriage return, and `node:sqlite` does not.
  const path = pathOf({ ...options, url: options.url.trimEnd() });
  if (options.mustExist && !existsSync(path)) throw new Error(`There is no database at ${path}.`);
  const isWritable = [dirname(path), path].every(mayWrite);
  // WAL mode needs `-wal` and `-shm` files. They exist while a process has it open, and must otherwise be created.
  if (isWritable || existsSync(`${path}-shm`)) {
    mkdirSync(dirname(path), { recursive: true });
    return { path, release() {} };
  }
  if (options.onlyReads) return copyOf(path);
  throw new Error(`This user may not write to ${path} or its folder. Set DATABASE_URL to a file elsewhere.`);
}

/** Prisma's URLs may have parameters, none of which applies here. */
function pathOf({ url, warn, timeoutMs }: DatabaseOptions): string {
  const [address = '', query = ''] = url.split(/\?(?=\w+=)/);
  const path = address.startsWith('file://') ? fileURLToPath(address) : resolve(address.slice('file:'.length));
  if (query === '') return path;
  // The first release took the parameters for part of the name.
  const literal = resolve(url.slice('file:'.length));
  if (hasBeenUsed(literal, timeoutMs)) return literal;

  const parameters = new URLSearchParams(query);
  if (/^(ro|memory)$/.test(parameters.get('mode') ?? '') || parameters.has('immutable'))
    throw new Error('It cannot be opened read-only or in memory. Take those parameters out of the URL.');
  warn?.(`SQLite has no use for these parameters of DATABASE_URL: ${[...parameters.keys()].join(', ')}.`);
  return path;
}

function hasBeenUsed(path: string, timeoutMs: number): boolean {
  if (!existsSync(path)) return false;
  const handle = sqliteBinding().open(path, { readOnly: false, timeoutMs });
  try {
    const has = (query: string): boolean => handle.prepare(query).all([]).length > 0;
    return (
      has("SELECT 1 FROM sqlite_schema WHERE name = 'sqlite_sequence'") &&
      has('SELECT 1 FROM sqlite_sequence WHERE seq > 0')
    );
  } finally {
    handle.close();
  }
}

/** A missing path counts as writable, as the attempt to create it will report any error. */
function mayWrite(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT';
  }
}

function copyOf(original: string): DatabaseFile {
  const folder = mkdtempSync(join(tmpdir(), 'teamsheet-'));
  const release = (): void => rmSync(folder, { recursive: true, force: true });
  const path = join(folder, 'copy.db');
  try {
    const { mtimeMs } = statSync(original);
    for (const ending of ['', '-wal'].filter((each) => existsSync(original + each))) {
      copyFileSync(original + ending, path + ending);
      chmodSync(path + ending, 0o600);
    }
    if (existsSync(`${original}-shm`) || statSync(original).mtimeMs !== mtimeMs)
      throw new Error('Another process opened it while it was being read. Try again.');
    return { path, release };
  } catch (error) {
    release();
    throw error;
  }
}
