// Loads the module that `--config` names.

import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { isObject } from '../domain/checker.js';
import type { Environment } from '../server/config.js';
import { type Options, readOptions, unknownOptions } from '../server/options.js';

interface CommandOptions extends Options {
  /** The process's environment, overridden by the file's. */
  readonly env: Environment;
  /** The file's default export, which also has the `extraKeys`. */
  readonly exported: object;
}

export interface ServerFlags {
  readonly config?: string;
  readonly federation?: boolean;
}

/** Merges the file's options with `--federation`. `extraKeys` are the options that only this command accepts. */
export async function loadOptions(flags: ServerFlags, extraKeys: readonly string[] = []): Promise<CommandOptions> {
  const file = flags.config;
  if (file !== undefined && !existsSync(file)) throw new Error(`There is no config file ${file}.`);
  try {
    const exported = file === undefined ? {} : await defaultExportOf(file, extraKeys);
    const options = readOptions(exported);
    const [nonString] = Object.entries(options.env ?? {}).find(([, value]) => typeof (value ?? '') !== 'string') ?? [];
    if (nonString) throw new Error(`env.${nonString} must be text, in quotes.`);
    const federation = flags.federation ?? options.federation;
    return { ...options, federation, exported, env: { ...process.env, ...options.env } };
  } catch (error) {
    throw new Error(`Cannot use ${file}: ${describeError(error, String(file))}`);
  }
}

async function defaultExportOf(file: string, extraKeys: readonly string[]): Promise<object> {
  const exported: unknown = await (await import(pathToFileURL(file).href)).default;
  if (!isObject(exported)) throw new Error('Its default export must be an object of options.');
  const unknown = unknownOptions(exported, extraKeys);
  if (unknown.length > 0) throw new Error(unknown.join('\n'));
  return exported;
}

function describeError(error: unknown, file: string): string {
  if (!(error instanceof Error)) return String(error);
  const { name, message, code, stack = '' } = error as NodeJS.ErrnoException;
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION') return 'This version of Node loads only .js, .mjs and .cjs files.';
  // Node does not say where in a module its syntax is wrong.
  if (name === 'SyntaxError') return `${name}: ${message}. "node ${file}" shows where.`;
  const line = /^:(\d+)/.exec(stack.split(pathToFileURL(file).href)[1] ?? '')?.[1];
  return `${name === 'Error' ? '' : `${name}: `}${message}${line ? ` (line ${line})` : ''}`;
}
