// Finds every file and package that some built modules can load, at any depth.

import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { build, type Plugin } from 'esbuild';

/** Each file or package name, with the first file found to use it. Paths are relative to the current folder. */
export type Importers = Map<string, string>;

export interface Graph {
  readonly files: Importers;
  /** The packages whose own imports were not followed. */
  readonly packages: Importers;
}

const LAZY_REQUIRE = /createRequire\(import\.meta\.url\)(?=\(')/g;
const FILE_URL = /new URL\('([^']+[^/])', import\.meta\.url\)/g;
const TYPE_IMPORT = /^(?:import|export|\}).* from '([^']+)';$|^import '([^']+)';$|\bimport\(["']([^"']+)["']\)/gm;

export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** `isFollowed` says whether to look inside a package that a file imports. */
export async function runtimeGraph(
  entryPoints: string[],
  isFollowed: (name: string, importer: string) => boolean,
): Promise<Graph> {
  const files: Importers = new Map(entryPoints.map((file) => [file, 'package.json']));
  const packages: Importers = new Map();
  const relative = (path: string): string =>
    posix.relative(process.cwd().replaceAll('\\', '/'), path.replaceAll('\\', '/'));

  const scan: Plugin = {
    name: 'scan',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^[^.#]/ }, ({ path, importer, kind }) => {
        if (kind === 'entry-point' || isBuiltin(path)) return undefined;
        const name = packageNameOf(path);
        if (isFollowed(name, relative(importer))) return undefined;
        if (!packages.has(name)) packages.set(name, relative(importer));
        return { external: true };
      });
      // esbuild follows `import` and `require`, but not the two other ways in which our modules load something.
      onLoad({ filter: /\.js$/ }, ({ path }) => {
        const file = relative(path);
        if (file.startsWith('node_modules/')) return undefined;
        const contents = readFileSync(path, 'utf8')
          .replace(LAZY_REQUIRE, 'require')
          .replace(FILE_URL, (_match, target: string) => {
            files.set(posix.join(posix.dirname(file), target), file);
            return 'undefined';
          });
        if (contents.includes('import.meta'))
          return { errors: [{ text: `${file} uses import.meta to find something that cannot be traced.` }] };
        return { contents };
      });
    },
  };
  const { metafile } = await build({
    entryPoints,
    plugins: [scan],
    bundle: true,
    splitting: true,
    format: 'esm',
    // These resolve a package as Node does, and not as a bundler would.
    platform: 'node',
    conditions: ['module-sync'],
    mainFields: ['main'],
    ignoreAnnotations: true,
    preserveSymlinks: true,
    metafile: true,
    write: false,
    outdir: 'unwritten',
    logLevel: 'silent',
  });
  for (const [file, { imports }] of Object.entries(metafile.inputs))
    for (const { path, external } of imports) if (!external && !files.has(path)) files.set(path, file);
  return { files, packages };
}

/** esbuild drops imports of types, so this reads them from the declarations, which `tsc` writes in a regular form. */
export function typeGraph(entryPoints: string[]): Graph {
  const files: Importers = new Map(entryPoints.map((file) => [file, 'package.json']));
  const packages: Importers = new Map();
  for (const file of files.keys())
    for (const [, ...groups] of readFileSync(file, 'utf8').matchAll(TYPE_IMPORT)) {
      const specifier = groups.join('');
      if (isBuiltin(specifier)) continue;
      const [found, key] = specifier.startsWith('.')
        ? [files, posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.d.ts')]
        : [packages, packageNameOf(specifier)];
      if (!found.has(key)) found.set(key, file);
    }
  return { files, packages };
}
