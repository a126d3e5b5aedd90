// Loads the module that `--config` names.

import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { isObject } from '../domain/checker.js';
import type { Environment } from '../server/config.js';
import { type Options, readOptions, unknownOptions } from '../server/options.js';

export interface CommandOptions extends Options {
  /** The process's variables, with the file's on top. */
  readonly env: Environment;
  /** The file's default export, for the options that only one command has. */
  readonly given: object;
}

export interface ServerFlags {
  readonly config?: string;
  readonly federation?: boolean;
}

/** The options of `--config`, with `--federation` on top. */
export async function optionsFrom(flags: ServerFlags, more?: readonly string[]): Promise<CommandOptions> {
  const options = await loadOptions(flags.config, more);
  return { ...options, federation: flags.federation ?? options.federation };
}

/** Throws an error that names the file and what is wrong with it. `more` are the command's own options. */
export async function loadOptions(file: string | undefined, more: readonly string[] = []): Promise<CommandOptions> {
  if (file !== undefined && !existsSync(file)) throw new Error(`There is no config file ${file}.`);
  try {
    const given = file === undefined ? {} : await defaultExportOf(file, more);
    const options = readOptions(given);
    const [notText] = Object.entries(options.env ?? {}).find(([, value]) => typeof (value ?? '') !== 'string') ?? [];
    if (notText) throw new Error(`env.${notText} must be text, in quotes.`);
    return { ...options, given, env: { ...process.env, ...options.env } };
  } catch (error) {
    throw new Error(`Cannot use ${file}: ${causeOf(error, String(file))}`);
  }
}

async function defaultExportOf(file: string, more: readonly string[]): Promise<object> {
  const given: unknown = await (await import(pathToFileURL(file).href)).default;
  if (!isObject(given)) throw new Error('Its default export must be an object of options.');
  const unknown = unknownOptions(given, more);
  if (unknown.length > 0) throw new Error(unknown.join('\n'));
  return given;
}

function causeOf(error: unknown, file: string): string {
  if (!(error instanceof Error)) return String(error);
  const { name, message, code, stack = '' } = error as NodeJS.ErrnoException;
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION') return 'This version of Node loads only .js, .mjs and .cjs files.';
  // Node does not say where in a module its syntax is wrong.
  if (name === 'SyntaxError') return `${name}: ${message}. "node ${file}" shows where.`;
  const line = /^:(\d+)/.exec(stack.split(pathToFileURL(file).href)[1] ?? '')?.[1];
  return `${name === 'Error' ? '' : `${name}: `}${message}${line ? ` (line ${line})` : ''}`;
}
