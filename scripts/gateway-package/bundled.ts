// The dependencies that travel inside the tarball, as `bundleDependencies`. Installed whole, they would take it far past
// its limit of 45 MB, mostly with second builds, sources and tests. Each keeps its name, its version and its licence, so
// `npm ls` and `npm audit` still see it, and the files that the gateway can load are copied unchanged.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

/**
 * A user cannot update these, so the packages that parse requests or verify tokens are not among them. Nor is one whose
 * state a plugin shares, such as prom-client with its default registry.
 */
export const BUNDLED = [
  '@apidevtools/json-schema-ref-parser',
  '@graphql-yoga/render-graphiql',
  'graphql-jit',
  'lru-cache',
  'pino-pretty',
  'zod',
];

const LICENCE = /^(licen[cs]e|copying|notice)/i;
/** The other members of a manifest describe files that are left out, or the package's own development. */
const KEPT_MEMBERS = 'name version description license author repository type main exports imports engines'.split(' ');

export interface Manifest {
  readonly name: string;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
  readonly [member: string]: unknown;
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(posix.join(folder, 'package.json'), 'utf8'));
}

/** The folder of the installed package that a file belongs to, or undefined if the file is ours. */
export function packageFolderOf(file: string): string | undefined {
  return /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0];
}

/** The files that must go with a bundled file: its package's licence, and any manifest that sets its kind of module. */
export function companionsOf(file: string, folder: string): string[] {
  const licences = readdirSync(folder).filter((name) => LICENCE.test(name));
  if (licences.length === 0) throw new Error(`${folder} has no licence file, so it cannot be bundled.`);
  const found = licences.map((name) => `${folder}/${name}`);
  for (let parent = posix.dirname(file); parent !== folder; parent = posix.dirname(parent))
    if (existsSync(`${parent}/package.json`)) found.push(`${parent}/package.json`);
  return found;
}

/** It lists only the dependencies in `used`, as npm would report any other as missing. */
export function trimmedManifest(folder: string, used: ReadonlySet<string>): object {
  const manifest = readManifest(folder);
  const usedOf = (ranges = {}): object => Object.fromEntries(Object.entries(ranges).filter(([name]) => used.has(name)));
  return {
    ...Object.fromEntries(KEPT_MEMBERS.map((member) => [member, manifest[member]])),
    dependencies: usedOf(manifest.dependencies),
    peerDependencies: usedOf(manifest.peerDependencies),
  };
}
