// Detects other processes' commits by polling, as SQLite has no notifications.

import { explainFailure } from '../failures.js';
import type { Writer } from './writer.js';

const POLL_MS = 500;

export function changeWatcher(writer: Writer, onChange: () => void): { start(): Promise<void>; stop(): void } {
  let timer: NodeJS.Timeout | undefined;
  let started: Promise<void> | undefined;

  async function poll(): Promise<void> {
    let known = await writer.dataVersion();
    timer = setInterval(async () => {
      const current = await writer.dataVersion().catch(() => known);
      if (current !== known) onChange();
      known = current;
    }, POLL_MS).unref();
  }

  return {
    start() {
      started ??= poll().catch((error: unknown) => {
        started = undefined;
        throw explainFailure(error);
      });
      return started;
    },
    stop: () => clearInterval(timer),
  };
}
