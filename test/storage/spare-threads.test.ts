// A closed session's thread passes to the next session, which may be on another database.

import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Thread } from '../../src/runtime/thread.js';
import { SessionThread } from '../../src/store/database/sqlite/session-thread.js';
import { scratchFolder } from '../support/database.js';

async function openWriter() {
  const session = await SessionThread.open(join(scratchFolder(), 'test.db'), 'writer', {});
  onTestFinished(session.close);
  return session;
}

test("a closed session cannot reach the database of its thread's next user", async () => {
  const calls = vi.spyOn(Thread.prototype, 'call');
  onTestFinished(() => calls.mockRestore());
  const first = await openWriter();
  await first.send('CREATE TABLE early (id)');
  await first.close();
  const second = await openWriter();
  expect(new Set(calls.mock.contexts).size).toBe(1);

  await expect(first.send('CREATE TABLE late (id)')).rejects.toThrow('The database stopped without an answer');
  expect((await second.send('SELECT name FROM sqlite_schema')).rows).toEqual([]);
});
