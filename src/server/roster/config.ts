// Parses and validates the roster's environment variables, which add the database's to the shared ones.

import { z } from 'zod';
import { LIMITS } from '../../domain/limits.js';
import type { DatabaseOptions } from '../../store/store.js';
import { ACCESS_VARIABLES, accessOf, type Environment, HOUR_MS, parse, siteOf, wholeNumber } from '../config.js';

export type Config = Readonly<ReturnType<typeof readConfig>>;

const DATABASE_VARIABLES = z.object({
  DATABASE_URL: z
    .string()
    .regex(/^(file:(?!:memory:).|postgres(ql)?:\/\/)/, 'must be file:PATH or postgresql://…')
    .default('file:./teamsheet.db'),
  DIRECT_URL: z.string().optional(),
  SOLVE_TIMEOUT_MS: wholeNumber(1, HOUR_MS).default(LIMITS.solveMs),
  DATABASE_POOL_SIZE: wholeNumber(2, 1000).default(10),
  DATABASE_TIMEOUT_MS: wholeNumber(50, HOUR_MS).default(5_000),
});
const VARIABLES = ACCESS_VARIABLES.extend(DATABASE_VARIABLES.shape);

export function readDatabaseConfig(environment: Environment): DatabaseOptions {
  const { DATABASE_URL, DIRECT_URL, DATABASE_POOL_SIZE, DATABASE_TIMEOUT_MS } = parse(DATABASE_VARIABLES, environment);
  const directUrl = DATABASE_URL.startsWith('file:') ? undefined : DIRECT_URL;
  if (directUrl && !/^postgres(ql)?:\/\//.test(directUrl)) throw new Error('DIRECT_URL must be postgresql://….');
  return { url: DATABASE_URL, directUrl, poolSize: DATABASE_POOL_SIZE, timeoutMs: DATABASE_TIMEOUT_MS };
}

export function readSolveTimeout(environment: Environment): number {
  return parse(DATABASE_VARIABLES, environment).SOLVE_TIMEOUT_MS;
}

export function readConfig(environment: Environment) {
  const variables = parse(VARIABLES, environment);
  return {
    ...siteOf(variables),
    ...accessOf(variables),
    database: readDatabaseConfig(environment),
    solveTimeoutMs: variables.SOLVE_TIMEOUT_MS,
  };
}
