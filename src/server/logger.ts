import { type DestinationStream, pino } from 'pino';
import type { Logger } from './types.js';

export type { Logger };

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;

/** Serialises only an error's name, message, stack and cause, as a driver's error can hold a password. */
function describe(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  return { type: error.name, message: error.message, stack: error.stack, cause: error.cause && describe(error.cause) };
}

/** JSON lines, or plain ones on a terminal. */
export async function createLogger(level: string, destination?: DestinationStream): Promise<Logger> {
  const options = { level, base: undefined, serializers: { err: describe } };
  if (destination || !process.stdout.isTTY) return pino<never>(options, destination);
  const { build } = await import('pino-pretty');
  return pino<never>(options, build({ singleLine: true, translateTime: 'SYS:HH:MM:ss', sync: true }));
}

/** The user's logger, which has its own level, or else ours. */
export async function chooseLogger(own: Logger | undefined, level: string): Promise<Logger> {
  if (!own) return createLogger(level);
  const at =
    (name: keyof Logger) =>
    (fields: { err?: unknown }, message: string): void =>
      own[name](fields.err === undefined ? fields : { ...fields, err: describe(fields.err) }, message);
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
