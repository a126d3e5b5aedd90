// What a route is given: the request, and the server's services.

import { hash } from 'node:crypto';
import { TeamsheetError } from '../domain/errors.js';
import { LIMITS } from '../domain/limits.js';
import type { Visit } from '../graphql/context.js';
import { CallerLeft, type Deadline } from '../runtime/deadline.js';
import type { Store } from '../store/store.js';
import type { Gate } from './access/gate.js';
import { clientAddress } from './access/hosts.js';
import { readBody } from './body.js';
import type { Config } from './config.js';
import type { Incoming } from './http.js';
import type { Logger } from './logger.js';
import type { Metrics } from './metrics.js';

/** What lives as long as the server. */
export interface Services {
  readonly config: Config;
  readonly store: Store;
  readonly gate: Gate;
  readonly logger: Logger;
  readonly metrics: Metrics;
  /** Aborted when the server starts to shut down. */
  readonly closing: AbortSignal;
}

const NO_BODY = Buffer.alloc(0);

/** One request, as the routes see it. */
export class Call {
  baseUrl = '';
  replayed = false;
  private hasReported = false;

  constructor(
    readonly services: Services,
    readonly incoming: Incoming,
    readonly id: string,
    readonly path: string,
    readonly query: string,
  ) {}

  get isRead(): boolean {
    return this.incoming.method === 'GET' || this.incoming.method === 'HEAD';
  }

  readonly report = (error: unknown): void => {
    if (error instanceof CallerLeft) return;
    // An error that was masked on its way up has been logged already, as it really was.
    if (this.hasReported && error instanceof TeamsheetError) return;
    this.hasReported = true;
    this.services.logger.error({ requestId: this.id, err: error }, 'request failed');
  };

  /** Finds out who is calling. */
  async admit(): Promise<Visit> {
    const { gate, store, config } = this.services;
    const caller = await gate.admit(this.incoming.header('authorization'), clientAddress(this.incoming, config));
    return { store, caller, deadline: this.deadline(), solveTimeoutMs: config.solveTimeoutMs, report: this.report };
  }

  /** A deadline that starts now. */
  deadline(timeoutMs = this.services.config.requestTimeoutMs): Deadline {
    return this.services.store.deadline({ timeoutMs, left: this.incoming.whenLeft() });
  }

  /** Reads the body, and ties any `Idempotency-Key` to it. The time for the work starts when the body has come. */
  async receive(visit: Visit): Promise<{ visit: Visit; body: Buffer }> {
    if (this.isRead) return { visit, body: NO_BODY };
    const body = await readBody(this.incoming, this.services.config.requestTimeoutMs);
    return { visit: this.keyed({ ...visit, deadline: this.deadline() }, body), body };
  }

  keyed(visit: Visit, content: Buffer | string): Visit {
    const key = this.incoming.header('idempotency-key')?.replace(/^"(.*)"$/, '$1');
    if (key === undefined) return visit;
    if (key === '' || key.length > LIMITS.idempotencyKeyLength) {
      throw new TeamsheetError(
        'BAD_REQUEST',
        `An Idempotency-Key is 1 to ${LIMITS.idempotencyKeyLength} characters long`,
      );
    }
    const idempotencyKey = {
      id: hash('sha256', JSON.stringify([visit.caller.id ?? null, key])),
      fingerprint: hash(
        'sha256',
        JSON.stringify([this.incoming.method, this.path, this.query, hash('sha256', content)]),
      ),
      onReplay: (): void => {
        this.replayed = true;
      },
    };
    return { ...visit, idempotencyKey };
  }
}
