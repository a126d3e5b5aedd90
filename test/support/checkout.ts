import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratchFolder } from './database.js';
import { ROOT } from './process.js';

const LEFT_OUT = /^(\..*|node_modules|test|bench|docs|.*\.db.*)$/;

/** A built copy of this checkout that a test may edit. It has its own build stamps, and links to the installed packages. */
export function copyOfCheckout() {
  const folder = scratchFolder();
  const path = (name) => join(folder, name);
  for (const name of readdirSync(ROOT).filter((each) => !LEFT_OUT.test(each)))
    cpSync(join(ROOT, name), path(name), { recursive: true });
  mkdirSync(path('node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    const [from, to] = [join(ROOT, 'node_modules', name), path(`node_modules/${name}`)];
    if (name.startsWith('.teamsheet-')) cpSync(from, to);
    else if (name === '.bin' || !name.startsWith('.')) symlinkSync(from, to);
  }

  const read = (name) => readFileSync(path(name), 'utf8');
  /** Returns a function that undoes the edit. */
  function edit(name, change) {
    const before = read(name);
    expect(change(before), name).not.toBe(before);
    writeFileSync(path(name), change(before));
    return () => writeFileSync(path(name), before);
  }
  return { folder, path, read, edit, append: (name, text) => edit(name, (before) => `${before}\n${text}\n`) };
}
