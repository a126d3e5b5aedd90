// An HTTP request, as the server's routes see it, whichever transport it came by.

import { randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import { TeamsheetError } from '../domain/errors.js';
import { CallerLeft } from '../runtime/deadline.js';
import { readBody } from './body.js';
import type { Logger } from './logger.js';

/** What a transport knows of a request. */
export interface Received {
  readonly method: string;
  /** The path and query. */
  readonly url: string;
  readonly secure: boolean;
  /** The peer's, where it is known. */
  readonly address: string | undefined;
  readonly headers: IncomingHttpHeaders;
  readonly body: Readable;
  /** Is aborted when the caller goes away. It may be shared by all the requests of a connection. */
  readonly left: AbortSignal;
}

const NO_BODY = Buffer.alloc(0);

export class HttpRequest {
  readonly id: string;
  readonly method: string;
  readonly query: string;
  /** As it was sent, until the request has been routed. After that it lacks any prefix that a proxy has left on. */
  path: string;
  /** What every link starts with. */
  baseUrl = '';
  /** Headers that the reply gets, whichever route makes it. */
  readonly replyHeaders: Record<string, string> = {};
  /** What the request's line in the log says beside the usual. It makes that line a warning. */
  trouble: object | undefined;
  /** Called once the whole answer has been made, or has been given up on. */
  readonly cleanUps: (() => void)[] = [];
  private hasReported = false;

  constructor(
    readonly received: Received,
    private readonly logger: Logger,
  ) {
    const { method, url } = received;
    const mark = url.indexOf('?');
    const givenId = this.header('x-request-id');
    this.id = givenId && /^[\w.:-]{1,100}$/.test(givenId) ? givenId : randomUUID();
    this.method = method;
    this.path = mark < 0 ? url : url.slice(0, mark);
    this.query = mark < 0 ? '' : url.slice(mark + 1);
  }

  get isRead(): boolean {
    return this.method === 'GET' || this.method === 'HEAD';
  }

  readonly header = (lowerCaseName: string): string | undefined => this.received.headers[lowerCaseName]?.toString();

  /** Logs an error that the caller will not be shown. */
  readonly report = (error: unknown): void => {
    if (error instanceof CallerLeft) return;
    // An error that was masked on its way up has been logged already, as it really was.
    if (this.hasReported && error instanceof TeamsheetError) return;
    this.hasReported = true;
    this.logger.error({ requestId: this.id, err: error }, 'request failed');
  };

  readonly cleanUp = (): void => {
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  };

  readBody(timeoutMs: number): Buffer | Promise<Buffer> {
    return this.isRead ? NO_BODY : readBody(this.received.body, Number(this.header('content-length')), timeoutMs);
  }
}
