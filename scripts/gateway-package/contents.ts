// Works out what `teamsheet-gateway` holds and depends on, from what its command and its libraries import.

import { BUNDLED, companionsOf, packageFolderOf, readManifest, trimmedManifest } from './bundled.js';
import { type Importers, runtimeGraph, typeGraph } from './module-graph.js';

const COMMAND = 'dist/cli/gateway-main.js';
const LIBRARIES = {
  '.': 'dist/gateway/index',
  './gateway': 'dist/gateway/index',
  './jsonapi': 'dist/jsonapi/index',
  './client': 'dist/client/index',
};
const OTHER_FILES = {
  'README.md': 'scripts/gateway-package/README.md',
  LICENSE: 'LICENSE',
  'examples/library-api.js': 'examples/library-api.js',
};

/**
 * Nothing of ours imports these, but Yoga does. Their later versions, and those of Yoga and `@graphql-tools/schema`, depend
 * on `@whatwg-node` packages that declare Node 22. npm and pnpm prefer the versions that we pin to those.
 */
const PINNED = ['@graphql-tools/executor', '@graphql-tools/merge', '@graphql-tools/utils'];

const ROSTER_FILE =
  /^(dist\/(store|import|export|solver|sports|rest|web|server\/roster|graphql\/resolvers)|prisma|sports)\//;
const ROSTER_PACKAGE = /prisma|sqlite|^pg($|-)|^highs$|^swagger-ui/;

export interface Contents {
  /** The source of each file, by its path in the package. */
  readonly copies: ReadonlyMap<string, string>;
  /** The package's manifest and those of the bundled packages, by path. */
  readonly manifests: ReadonlyMap<string, object>;
}

/** Reads the build in the current folder. Throws if it reaches the roster's code, or an undeclared package. */
export async function gatewayContents(): Promise<Contents> {
  const root = readManifest('.');
  const libraries = [...new Set(Object.values(LIBRARIES))];

  /** The names that each bundled package imports, by its folder. Our own are under `.`. */
  const imported = new Map<string, Set<string>>();
  const runtime = await runtimeGraph([COMMAND, ...libraries.map((path) => `${path}.js`)], (name, importer) => {
    const folder = packageFolderOf(importer);
    imported.set(folder ?? '.', (imported.get(folder ?? '.') ?? new Set<string>()).add(name));
    if (!folder) return BUNDLED.includes(name);
    // A peer that we depend on too, such as graphql, must be the same copy as the user's.
    return !(readManifest(folder).peerDependencies?.[name] && root.dependencies?.[name]);
  });
  const types = typeGraph(libraries.map((path) => `${path}.d.ts`));
  const files: Importers = new Map([...runtime.files, ...types.files]);
  const installed: Importers = new Map([...runtime.packages, ...types.packages]);
  for (const name of PINNED) installed.set(name, 'graphql-yoga');
  assertNoRoster(files, installed);

  const copies = new Map(Object.entries(OTHER_FILES));
  const manifests = new Map<string, object>();
  for (const file of files.keys()) {
    const folder = packageFolderOf(file);
    for (const each of [file, ...(folder ? companionsOf(file, folder) : [])]) copies.set(each, each);
    if (folder) manifests.set(`${folder}/package.json`, trimmedManifest(folder, imported.get(folder) ?? new Set()));
  }
  for (const [name, importer] of installed) {
    if (!root.dependencies?.[name]) throw new Error(`${importer} imports ${name}, which is not in "dependencies".`);
    if (manifests.has(`node_modules/${name}/package.json`))
      throw new Error(`${importer} needs the whole of ${name}, but a bundled part of it would be found first.`);
  }

  const bundled = BUNDLED.filter((name) => imported.get('.')?.has(name));
  const names = [...installed.keys(), ...bundled].sort();
  manifests.set('package.json', {
    name: 'teamsheet-gateway',
    version: root.version,
    description: 'A GraphQL gateway for any JSON:API server, with a JSON:API adapter for GraphQL and a JSON:API client',
    license: root.license,
    type: root.type,
    engines: root.engines,
    bin: { 'teamsheet-gateway': COMMAND },
    exports: {
      ...Object.fromEntries(
        Object.entries(LIBRARIES).map(([name, path]) => [name, { types: `./${path}.d.ts`, default: `./${path}.js` }]),
      ),
      './package.json': './package.json',
    },
    dependencies: Object.fromEntries(names.map((name) => [name, root.dependencies?.[name]])),
    bundleDependencies: bundled,
  });
  return { copies, manifests };
}

/** Names only the imports that cross into the roster's code, as those are the ones to remove. */
function assertNoRoster(files: Importers, packages: Importers): void {
  const reached = [
    ...[...files].filter(([file]) => ROSTER_FILE.test(file)),
    ...[...packages].filter(([name]) => ROSTER_PACKAGE.test(name)),
  ];
  if (reached.length === 0) return;
  const crossings = reached.filter(([, importer]) => !ROSTER_FILE.test(importer));
  const lines = (crossings.length > 0 ? crossings : reached).map(
    ([target, importer]) => `  ${importer} imports ${target}`,
  );
  throw new Error(["The gateway's package must not hold the roster's code, but:", ...lines].join('\n'));
}
