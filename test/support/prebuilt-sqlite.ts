import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sqliteBinding } from '../../src/store/database/sqlite/binding.js';
import { scratchFolder } from './database.js';
import { succeeds } from './install.js';
import { ROOT } from './process.js';

/**
 * The variables with which better-sqlite3's install script takes this checkout's binary in place of a download. Offline,
 * it would otherwise compile for minutes at each install.
 */
export async function prebuiltSqlite() {
  if (sqliteBinding().name !== 'better-sqlite3') return {};
  const [folder, source] = [scratchFolder(), join(ROOT, 'node_modules/better-sqlite3')];
  const { version } = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await succeeds('tar', ['-czf', join(folder, name), 'build/Release/better_sqlite3.node'], source);
  return { npm_config_better_sqlite3_local_prebuilds: folder };
}
