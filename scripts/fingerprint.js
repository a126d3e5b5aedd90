// Lists and hashes the files that patterns match. A pattern is a file, a folder, `folder/**/*.extension`, or `!path`,
// which excludes a file or a folder.

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';

/**
 * Hidden files in a folder are skipped, as editors keep their swap and lock files there.
 * @param {string[]} patterns
 */
export function listFiles(patterns) {
  /** @type {(path: string) => string[]} */
  const walk = (path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats || patterns.includes(`!${path}`)) return [];
    if (!stats.isDirectory()) return [path];
    return readdirSync(path)
      .sort()
      .flatMap((name) => (name.startsWith('.') ? [] : walk(`${path}/${name}`)));
  };
  return patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .flatMap((pattern) => {
      const [path = '', extension = ''] = pattern.split('/**/*');
      return walk(path).filter((file) => file.endsWith(extension));
    });
}

/**
 * Changes whenever a matching file is edited, added, renamed or deleted.
 * @param {string[]} patterns
 */
export function fingerprint(patterns) {
  const hash = createHash('sha256');
  for (const file of listFiles(patterns)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}
