// Packs `teamsheet-gateway` from the build. Its arguments go to `npm pack`, which prints the tarball's name.

import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gatewayContents } from './gateway-package/contents.js';

// npm runs a script in the package's folder, but a relative --pack-destination is meant from the user's.
const userFolder = process.env.INIT_CWD ?? process.cwd();
process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const staging = mkdtempSync(join(tmpdir(), 'teamsheet-gateway-'));

function staged(path: string): string {
  mkdirSync(dirname(join(staging, path)), { recursive: true });
  return join(staging, path);
}

try {
  const { copies, manifests } = await gatewayContents();
  for (const [path, source] of copies) copyFileSync(source, staged(path));
  for (const [path, manifest] of manifests) writeFileSync(staged(path), `${JSON.stringify(manifest, null, 2)}\n`);

  // On Windows `npm` is a batch file, which only a shell can start, so npm's own script is preferred.
  const script = process.env.npm_execpath;
  const [command, args] = script?.endsWith('npm-cli.js') ? [process.execPath, [script]] : ['npm', []];
  const { status, error } = spawnSync(command, [...args, 'pack', staging, ...process.argv.slice(2)], {
    cwd: userFolder,
    stdio: 'inherit',
  });
  if (error) throw error;
  process.exitCode = status ?? 1;
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  rmSync(staging, { recursive: true, force: true });
}
