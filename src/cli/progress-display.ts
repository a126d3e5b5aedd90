// Shows what a long command is doing: on one line of a terminal, or as a line now and then in a log.

const LOG_INTERVAL_MS = 3_000;

export interface ProgressDisplay {
  /** A wait is always shown, as nothing else would explain it. */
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
