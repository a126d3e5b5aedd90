import type { Command } from 'commander';

/** How long a config file's own timers and connections may keep the process alive once its command is over. */
const LINGER_MS = 5_000;

/** Runs the command on the process's arguments, and reports a failure as one message and an exit code. */
export async function runProgram(program: Command): Promise<void> {
  try {
    await program.parseAsync();
  } catch (error) {
    const { message, code, path } = error as NodeJS.ErrnoException;
    // A reader that closes the pipe early, such as `head`, is not an error.
    if (code !== 'EPIPE') {
      console.error(code === 'ENOENT' ? `There is no file or folder ${path}.` : message);
      process.exitCode = 1;
    }
  }
  const hasConfig = [program, ...program.commands].some((command) => command.opts().config !== undefined);
  if (hasConfig) setTimeout(() => process.stdout.write('', () => process.exit()), LINGER_MS).unref();
}
