import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { AUTHORIZATION, type Server } from './processes.js';

const SCRIPT = fileURLToPath(new URL('load.lua', import.meta.url));

export interface Call {
  readonly method: string;
  readonly path: string;
  readonly type?: string;
  readonly body?: string;
  /** The default is the benchmark's token. */
  readonly authorization?: string;
}

export interface Load {
  readonly requests: number;
  readonly perSecond: number;
  /** In milliseconds. */
  readonly p99: number;
  readonly failed: number;
  /** How many of the failures were GraphQL answers with `errors`. */
  readonly graphqlErrors: number;
}

export function get(path: string): Call {
  return { method: 'GET', path };
}

export function json(method: string, path: string, body: unknown): Call {
  return { method, path, type: 'application/json', body: JSON.stringify(body) };
}

export function graphql(query: string, variables: object = {}): Call {
  return json('POST', '/graphql', { query, variables });
}

export function send(
  { url }: Server,
  { method, path, type, body, authorization = AUTHORIZATION }: Call,
): Promise<Response> {
  return fetch(url + path, {
    method,
    body,
    headers: { authorization, ...(type && { 'content-type': type }) },
  });
}

export async function answerTo<Answer>(server: Server, call: Call): Promise<Answer> {
  const response = await send(server, call);
  const text = await response.text();
  if (!response.ok || text.includes('"errors"'))
    throw new Error(`${call.path} answered ${response.status}: ${text.slice(0, 500)}`);
  return JSON.parse(text);
}

/** Writes the file that load.lua reads. */
export function writeCalls(file: string, calls: readonly Call[]): void {
  const line = ({ method, path, authorization = AUTHORIZATION, type = '', body = '' }: Call): string =>
    `${method}\t${path}\t${authorization}\t${type}\t${body}\n`;
  writeFileSync(file, calls.map(line).join(''));
}

/** Sends the calls, in random order, for a time. wrk does it, as it takes little of the machine from the server. */
export async function load(
  server: Server,
  calls: readonly Call[],
  connections: number,
  seconds: number,
  folder: string,
): Promise<Load> {
  const file = join(folder, 'calls');
  writeCalls(file, calls);
  const args = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout=20s', '-s', SCRIPT, server.url, '--', file];
  const { stdout } = await promisify(execFile)('wrk', args).catch((error) => {
    throw error.code === 'ENOENT' ? new Error('The benchmark needs wrk on PATH.') : error;
  });
  const totals = JSON.parse(stdout.trim().split('\n').at(-1) ?? '');
  return { ...totals, perSecond: totals.requests / totals.seconds };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}
