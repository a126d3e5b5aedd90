// Writes the files that commands produce.

import { type FileHandle, open, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';

/**
 * Writes a file atomically. It replaces only an empty file or one that begins with `signature`, so that a mistyped
 * path cannot overwrite a database or a spreadsheet.
 */
export async function writeAtomically<Result>(
  path: string,
  signature: string,
  write: (file: FileHandle) => Promise<Result>,
): Promise<Result> {
  await stat(dirname(path));
  await assertReplaceable(path, Buffer.from(signature));
  const temporary = `${path}.${process.pid}.partial`;
  const file = await open(temporary, 'wx');
  try {
    const result = await write(file);
    await file.sync();
    await file.close();
    await rename(temporary, path);
    return result;
  } catch (error) {
    await file.close();
    await rm(temporary, { force: true });
    throw error;
  }
}

async function assertReplaceable(path: string, signature: Buffer): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (!existing) return;
  if (!existing.isFile()) throw new Error(`${path} is not a plain file.`);
  if (existing.size === 0) return;
  const file = await open(path);
  const { buffer } = await file.read({ buffer: Buffer.alloc(signature.length) }).finally(() => file.close());
  if (!buffer.equals(signature))
    throw new Error(`${path} exists and was not written by this command. Remove it, or choose another name.`);
}
