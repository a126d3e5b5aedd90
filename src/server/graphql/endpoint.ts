// Adapts Yoga to the server's requests and replies. Each site passes it a list of plugins.

import { addAbortSignal, Readable } from 'node:stream';
import type { ReadableStream as WebStream } from 'node:stream/web';
import { format } from 'node:util';
import type { GraphQLSchema } from 'graphql';
import { createYoga, type Plugin, type YogaServerInstance } from 'graphql-yoga';
import { type DocumentCache, documentCache } from '../../graphql/documents.js';
import { HttpError, json, type Reply } from '../http.js';
import { EVENT_STREAM } from '../negotiation.js';
import type { HttpRequest } from '../request.js';
import type { Services } from '../site.js';
import { type OperationContext, type ServerContext, type ServerPlugin, TRANSPORT, type Transport } from './context.js';

/** The transport sets these itself. */
const TRANSPORT_HEADERS: ReadonlySet<string> = new Set(['connection', 'content-length', 'set-cookie']);

/** Lets a request's own deadline expire first, as it stops all but the user's code and has a better message. */
const GRACE_MS = 1_000;

interface EndpointOptions {
  readonly plugins: readonly (ServerPlugin | Plugin)[];
  readonly schema?: GraphQLSchema;
  /** Whether any user code may run. */
  readonly isExtended: boolean;
  /** How many parsed queries to cache. */
  readonly maxDocuments?: number;
}

export function graphqlErrorReply({ status, code, message }: HttpError): Reply {
  return json(status, { errors: [{ message, extensions: { code } }] });
}

export class GraphQLEndpoint {
  readonly documents: DocumentCache;
  readonly yoga: YogaServerInstance<ServerContext, object>;

  constructor(
    private readonly services: Services,
    private readonly options: EndpointOptions,
  ) {
    const { plugins, schema } = options;
    this.documents = documentCache(options.maxDocuments);
    const logAt =
      (level: 'info' | 'warn' | 'error') =>
      (...parts: unknown[]): void =>
        services.logger[level]({}, format(...parts));
    this.yoga = createYoga<ServerContext>({
      schema,
      plugins: [...plugins],
      // Yoga's own caches count their entries, but not the size of each.
      parserAndValidationCache: { documentCache: this.documents, errorCache: { get: () => undefined, set() {} } },
      batching: { limit: Number.POSITIVE_INFINITY },
      logging: { debug() {}, info: logAt('info'), warn: logAt('warn'), error: logAt('error') },
      // The server does these for every surface. Yoga's health check cannot be turned off, but no URL holds a space.
      cors: false,
      graphiql: false,
      healthCheckEndpoint: 'no health check',
      landingPage: false,
      maxRequestBodySize: false,
      multipart: false,
      // `usePresentedErrors` masks errors, as it knows which request to log them under.
      maskedErrors: false,
    });
  }

  /** `members` are added to the context. */
  async answer(transport: Transport, body: Buffer | undefined, members: object): Promise<Reply> {
    const request = this.fetchRequestOf(transport.http, '/graphql', body);
    const context = this.serverContextOf(transport, members);
    return this.replyOf(await this.withTimeout(this.yoga.handleRequest(request, context)));
  }

  /** Runs the plugins' context hooks, for a surface that calls resolvers without a GraphQL request. */
  async buildContext(http: HttpRequest, body: Buffer | undefined, members: object): Promise<OperationContext> {
    const initial = this.initialContextOf(http, http.path, body, members);
    return (await this.withTimeout(this.yoga.getEnveloped(initial).contextFactory())) as OperationContext;
  }

  /** The context that Yoga would start with, before any plugin adds to it. */
  initialContextOf(http: HttpRequest, path: string, body: Buffer | undefined, members: object): ServerContext {
    const request = this.fetchRequestOf(http, path, body);
    return this.serverContextOf({ http }, { request, params: {}, waitUntil: this.yoga.waitUntil, ...members });
  }

  async replyOf(response: Response): Promise<Reply> {
    const { status } = response;
    const headers: Reply['headers'] = {};
    response.headers.forEach((value, rawName) => {
      const name = rawName.toLowerCase(); // Yoga's own `Headers` keep the case
      if (!TRANSPORT_HEADERS.has(name) && !(name === 'content-encoding' && value === 'none')) headers[name] = value;
    });
    const cookies = response.headers.has('set-cookie') ? response.headers.getSetCookie() : undefined;
    if (status === 204 || status === 304) return { status, headers, cookies };

    const type = headers['content-type'] ?? '';
    const stream = type.startsWith(EVENT_STREAM) || type.startsWith('multipart/') ? response.body : null;
    if (!stream) return { status, headers, cookies, body: Buffer.from(await response.arrayBuffer()) };
    // Node's `Response` makes a stream of its own from any other kind.
    const body = Readable.fromWeb(new Response(stream).body as WebStream);
    // At shutdown a subscription is aborted, not completed, so that its client reconnects.
    return { status, headers, cookies, body: addAbortSignal(this.services.closing, body) };
  }

  /** User code may hang. It cannot be cancelled, but its request times out. */
  async withTimeout<Result>(work: Result | Promise<Result>): Promise<Result> {
    if (!this.options.isExtended) return work;
    const { requestTimeoutMs } = this.services.config;
    const message = `The request took too long: the limit is ${requestTimeoutMs} ms. A write in it may have happened.`;
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_resolve, reject) => {
      timer = setTimeout(() => reject(new HttpError(503, 'UNAVAILABLE', message)), requestTimeoutMs + GRACE_MS).unref();
    });
    return Promise.race([work, timeout]).finally(() => clearTimeout(timer));
  }

  private serverContextOf(transport: Transport, members: object): ServerContext {
    return Object.assign(
      { [TRANSPORT]: transport, requestId: transport.http.id, logger: this.services.logger },
      members,
    );
  }

  private fetchRequestOf(http: HttpRequest, path: string, body: Buffer | undefined): Request {
    const { method, baseUrl, query, raw } = http;
    const origin = URL.canParse(baseUrl) ? new URL(baseUrl).origin : 'http://localhost';
    return new this.yoga.fetchAPI.Request(`${origin}${path}${query && `?${query}`}`, {
      method: http.isRead ? 'GET' : method,
      headers: { ...raw.headers } as Record<string, string>,
      body: body?.length ? (body as BodyInit) : undefined,
      signal: ownSignalOf(http),
    });
  }
}

/** A plugin may leak listeners on a request's signal, so it must not get one that lives as long as the connection. */
function ownSignalOf(http: HttpRequest): AbortSignal {
  const { signal } = http.raw;
  if (signal.aborted) return signal;
  const own = new AbortController();
  const abort = (): void => own.abort();
  signal.addEventListener('abort', abort);
  http.cleanUps.push(() => signal.removeEventListener('abort', abort));
  return own.signal;
}
