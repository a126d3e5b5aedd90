// Calls functions in a worker thread. The worker exposes them with `serve`, from thread-server.ts.

import { MessageChannel, type MessagePort, Worker, type WorkerOptions } from 'node:worker_threads';
import { TeamsheetError, unavailable } from '../domain/errors.js';
import type { ThreadApi, ThreadCall, ThreadError, ThreadReply } from './thread-server.js';

/** Workers always run the built files, even when this file runs as TypeScript. */
const DIST = new URL('../../dist/', import.meta.url);

interface PendingCall {
  resolve(result: never): void;
  reject(error: unknown): void;
}

/** It keeps the process alive only while a call is pending. */
export class Thread<Api extends ThreadApi> {
  /** Set once it has crashed or been terminated. Its owner then starts another. */
  hasEnded = false;
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly calls = new Map<number, PendingCall>();
  private lastId = 0;
  private crash: unknown;

  /** `name` is the subject of the error that calls get if the thread ends, such as "The solver". */
  constructor(
    private readonly name: string,
    file: string,
    resourceLimits?: WorkerOptions['resourceLimits'],
  ) {
    const { port1, port2: workerData } = new MessageChannel();
    // The process's own flags, such as --input-type, may not suit a file.
    const options = { execArgv: [], workerData, transferList: [workerData], resourceLimits };
    this.worker = new Worker(new URL(file, DIST), options);
    this.worker.on('error', (error) => {
      this.crash = error;
    });
    this.worker.once('exit', () => this.end()).unref();
    this.port = port1.on('message', (reply: ThreadReply) => this.settle(reply));
    this.port.unref();
  }

  call<Name extends keyof Api & string>(
    name: Name,
    ...args: Parameters<Api[Name]>
  ): Promise<Awaited<ReturnType<Api[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.hasEnded) throw this.endedError();
      const id = ++this.lastId;
      this.port.postMessage({ id, name, args } satisfies ThreadCall);
      if (this.calls.set(id, { resolve, reject }).size === 1) this.worker.ref();
    });
  }

  async terminate(): Promise<void> {
    this.end();
    await this.worker.terminate();
  }

  private settle(reply: ThreadReply): void {
    const call = this.calls.get(reply.id);
    this.calls.delete(reply.id);
    if (this.calls.size === 0 && !this.hasEnded) this.worker.unref();
    if ('error' in reply) call?.reject(deserialise(reply.error));
    else call?.resolve(reply.result as never);
  }

  private end(): void {
    this.hasEnded = true;
    for (const { reject } of this.calls.values()) reject(this.endedError());
    this.calls.clear();
  }

  endedError(): Error {
    return unavailable(`${this.name} stopped without an answer. Try again.`, this.crash);
  }
}

function deserialise({ extensions, ...error }: ThreadError): Error {
  return extensions
    ? new TeamsheetError(extensions.code, error.message, extensions)
    : Object.assign(new Error(error.message), error);
}
