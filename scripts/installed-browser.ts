import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path in the environment variable, or else the first of these programs that is on `PATH`. */
export function installedBrowser(variable: string, names: readonly string[]): string {
  const path =
    process.env[variable] ??
    process.env.PATH?.split(delimiter)
      .flatMap((folder) => names.map((name) => join(folder, name)))
      .find(existsSync);
  if (!path) throw new Error(`Put ${names[0]} on PATH, or its full path in ${variable}.`);
  return path;
}
