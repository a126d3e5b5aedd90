// The state that the roster's routes share. It builds the request context for an HTTP request.

import { assertRole, type Caller, type Role } from '../../domain/access.js';
import { RequestContext } from '../../graphql/context.js';
import { linkTo } from '../../graphql/user-context.js';
import type { Deadline } from '../../runtime/deadline.js';
import type { Store } from '../../store/store.js';
import { Gate } from '../access/gate.js';
import { clientAddress } from '../access/hosts.js';
import type { Transport } from '../graphql/context.js';
import type { Reply } from '../http.js';
import type { Logger } from '../logger.js';
import type { Extensions } from '../options.js';
import type { HttpRequest } from '../request.js';
import type { Services } from '../site.js';
import type { Config } from './config.js';
import { idempotencyKeyOf } from './idempotency-key.js';
import { createPipeline, type Pipeline } from './pipeline.js';

export class Roster {
  readonly config: Config;
  readonly logger: Logger;
  readonly gate: Gate;
  readonly pipeline: Pipeline;

  /** Throws if the extensions are invalid. */
  constructor(
    services: Services<Config>,
    readonly store: Store,
    extensions: Extensions,
  ) {
    ({ config: this.config, logger: this.logger } = services);
    this.gate = new Gate(this.config);
    this.pipeline = createPipeline(services, store, this.gate, extensions);
  }

  /** Authenticates the caller, and throws unless it has `role`. */
  async authenticate(request: HttpRequest, role?: Role): Promise<RequestContext> {
    const caller = await this.gate.admit(request.header('authorization'), clientAddress(request, this.config));
    if (role) assertRole(caller, role);
    return this.contextFor(request, caller);
  }

  contextFor(request: HttpRequest, caller: Caller): RequestContext {
    const { store, pipeline } = this;
    const { schemaFor } = pipeline;
    const { solveTimeoutMs } = this.config;
    const deadline = this.deadline(request);
    return new RequestContext({ store, schemaFor, caller, deadline, solveTimeoutMs, report: request.report });
  }

  /** A deadline that starts now. */
  deadline({ raw }: HttpRequest, timeoutMs = this.config.requestTimeoutMs): Deadline {
    return this.store.deadline({ timeoutMs, signal: raw.signal });
  }

  /** Reads the body, and fingerprints it for any `Idempotency-Key`. The deadline restarts once the body has arrived. */
  async readBody(request: HttpRequest, context: RequestContext): Promise<{ context: RequestContext; body: Buffer }> {
    const body = await request.readBody(this.config.requestTimeoutMs);
    if (request.isRead) return { context, body };
    const idempotencyKey = idempotencyKeyOf(request, context.caller, body);
    return { context: context.with({ deadline: this.deadline(request), idempotencyKey }), body };
  }

  /** For a surface that calls resolvers without Yoga. The user's plugins still build the context. */
  async withUserContext(request: HttpRequest, context: RequestContext, body?: Buffer): Promise<RequestContext> {
    if (!this.pipeline.isExtended) return context;
    return context.with({ userContext: await this.pipeline.endpoint.buildContext(request, body, membersFor(context)) });
  }

  /** Sends a GraphQL request through the pipeline. */
  handleGraphQL(transport: Transport, context: RequestContext, body?: Buffer, more?: object): Promise<Reply> {
    return this.pipeline.endpoint.answer(transport, body, Object.assign(membersFor(context), more));
  }
}

function membersFor(context: RequestContext): object {
  return Object.assign(linkTo(context), { caller: context.caller });
}
