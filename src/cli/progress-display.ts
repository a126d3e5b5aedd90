// Shows what a long command is doing: on one line of a terminal, or as an occasional line in a log.

const LOG_INTERVAL_MS = 3_000;

interface ProgressDisplay {
  /** A message about waiting is never throttled, as nothing else would explain the pause. */
  show(message: string, isWaiting: boolean): void;
  clear(): void;
}

export function progressDisplay(stream: NodeJS.WriteStream): ProgressDisplay {
  let shownAt = performance.now();
  function clear(): void {
    if (!stream.isTTY) return;
    stream.cursorTo(0);
    stream.clearLine(0);
  }
  function show(message: string, isWaiting: boolean): void {
    clear();
    if (stream.isTTY) stream.write(message.slice(0, (stream.columns || 80) - 1));
    else if (isWaiting || performance.now() - shownAt >= LOG_INTERVAL_MS) {
      stream.write(`${message}\n`);
      shownAt = performance.now();
    }
  }
  return { show, clear };
}
