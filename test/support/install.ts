import { expect } from 'vitest';
import { execute } from './process.js';

/** Without what `npm run` adds, which would point the inner npm back at this checkout and its tools. */
export const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|DATABASE_URL|NODE_ENV)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules/.bin'))
    .join(':'),
};

export async function succeeds(command, args, cwd, variables = {}) {
  const { code, stdout, stderr } = await execute(command, args, { cwd, env: { ...env, ...variables } });
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}
