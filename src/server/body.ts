// Reads request bodies within their limits: into memory, or into a temporary file for an upload.

import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Readable, Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { unavailable } from '../domain/errors.js';
import { LIMITS } from '../domain/limits.js';
import { HttpError } from './http.js';

function tooLarge(what: string, limit: number): HttpError {
  return new HttpError(413, 'LIMIT_EXCEEDED', `The ${what} is too large: the limit is ${limit / 2 ** 20} MiB`);
}

function timedOut(timeoutMs: number): HttpError {
  return new HttpError(408, 'REQUEST_TIMEOUT', `The body took too long to arrive: the limit is ${timeoutMs} ms`, {
    connection: 'close',
  });
}

function truncated(): HttpError {
  return new HttpError(400, 'BAD_REQUEST', 'The body was cut off');
}

/** After an error the rest of the body is drained, so that the client can read the response. */
export function readBody(body: Readable, declaredBytes: number, timeoutMs: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (declaredBytes > LIMITS.bodyBytes) throw tooLarge('body', LIMITS.bodyBytes);
    if (body.readableEnded)
      throw new Error('The body was read before Teamsheet got the request. Mount it ahead of any body parser.');
    const chunks: Buffer[] = [];
    let size = 0;
    const fail = (error: HttpError): void => {
      clearTimeout(timer);
      chunks.length = 0;
      reject(error);
    };
    const timer = setTimeout(() => fail(timedOut(timeoutMs)), timeoutMs);
    body.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > LIMITS.bodyBytes) fail(tooLarge('body', LIMITS.bodyBytes));
      else chunks.push(chunk);
    });
    body.on('error', () => fail(truncated()));
    body.on('end', () => {
      clearTimeout(timer);
      resolve(Buffer.concat(chunks));
    });
  });
}

export function assertImportSize(bytes: number): void {
  if (bytes > LIMITS.importBytes) throw tooLarge('file', LIMITS.importBytes);
}

function explainSpooling(error: unknown): never {
  const { code = '' } = error as NodeJS.ErrnoException;
  const reason = /^(ENOSPC|EDQUOT|EFBIG)$/.test(code)
    ? 'its disk is full'
    : /^(EROFS|EACCES)$/.test(code) && 'it is read-only';
  throw reason ? unavailable(`The upload cannot be kept in the temporary folder, as ${reason}.`, error) : error;
}

/** Copies an upload to disk, runs `work` on the copy, and removes it. `timeoutMs` limits each pause in the upload. */
export async function withSpooled<Result>(
  source: Readable,
  timeoutMs: number | undefined,
  work: (path: string, digest: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'teamsheet-')).catch(explainSpooling);
  const path = join(folder, 'upload.csv');
  const digest = createHash('sha256');
  let size = 0;
  const timer = timeoutMs === undefined ? undefined : setTimeout(() => meter.destroy(timedOut(timeoutMs)), timeoutMs);
  const meter: Transform = new Transform({
    transform(chunk: Buffer, _encoding, done) {
      size += chunk.length;
      timer?.refresh();
      digest.update(chunk);
      done(size > LIMITS.importBytes ? tooLarge('file', LIMITS.importBytes) : null, chunk);
    },
  });
  try {
    if (source.destroyed) throw truncated();
    source.on('error', () => meter.destroy(truncated())).pipe(meter);
    await pipeline(meter, createWriteStream(path))
      .catch(explainSpooling)
      .finally(() => clearTimeout(timer));
    return await work(path, digest.digest('hex'));
  } finally {
    clearTimeout(timer);
    source.unpipe(meter).resume();
    await rm(folder, { recursive: true, force: true });
  }
}
