// An HTTP request as the routes see it, on any transport.

import { randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import { TeamsheetError } from '../domain/errors.js';
import { ClientDisconnected } from '../runtime/deadline.js';
import { readBody } from './body.js';
import type { Logger } from './logger.js';

/** The parts of an HTTP request that a transport supplies. */
export interface RawHttpRequest {
  readonly method: string;
  /** The path and query. */
  readonly url: string;
  readonly secure: boolean;
  /** The remote address, if it is known. */
  readonly address: string | undefined;
  readonly headers: IncomingHttpHeaders;
  readonly body: Readable;
  /** Aborted when the client disconnects. All the requests of a connection may share it. */
  readonly signal: AbortSignal;
}

const NO_BODY = Buffer.alloc(0);

export class HttpRequest {
  readonly id: string;
  readonly method: string;
  readonly query: string;
  /** Routing strips any prefix that a proxy has left on it. */
  path: string;
  /** The prefix of every link. */
  baseUrl = '';
  /** Headers to add to the reply, whichever route makes it. */
  readonly replyHeaders: Record<string, string> = {};
  /** Extra fields for the request's log line, which make that line a warning. */
  logFields: object | undefined;
  /** Called once the whole response has been produced or abandoned. */
  readonly cleanUps: (() => void)[] = [];
  private hasReported = false;

  constructor(
    readonly raw: RawHttpRequest,
    private readonly logger: Logger,
  ) {
    const { method, url } = raw;
    const mark = url.indexOf('?');
    const sentId = this.header('x-request-id');
    this.id = sentId && /^[\w.:-]{1,100}$/.test(sentId) ? sentId : randomUUID();
    this.method = method;
    this.path = mark < 0 ? url : url.slice(0, mark);
    this.query = mark < 0 ? '' : url.slice(mark + 1);
  }

  get isRead(): boolean {
    return this.method === 'GET' || this.method === 'HEAD';
  }

  readonly header = (lowerCaseName: string): string | undefined => this.raw.headers[lowerCaseName]?.toString();

  /** Logs an error that is masked in the response. */
  readonly report = (error: unknown): void => {
    if (error instanceof ClientDisconnected) return;
    // The original of a masked error has been logged already.
    if (this.hasReported && error instanceof TeamsheetError) return;
    this.hasReported = true;
    this.logger.error({ requestId: this.id, err: error }, 'request failed');
  };

  readonly cleanUp = (): void => {
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  };

  readBody(timeoutMs: number): Buffer | Promise<Buffer> {
    return this.isRead ? NO_BODY : readBody(this.raw.body, Number(this.header('content-length')), timeoutMs);
  }
}
