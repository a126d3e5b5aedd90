// The public API. It serves any GraphQL schema as JSON:API 1.1, through a `fetch` function or a listener.

import { readFileSync } from 'node:fs';
import { assertValidSchema, type GraphQLSchema, parse, print } from 'graphql';
import { createAdapter } from './adapter.js';
import { apiError, errorReply } from './errors.js';
import type { ApiReply, ApiRequest } from './http.js';
import type { Limits } from './limits.js';
import { type Chunks, createListener } from './listener.js';
import type { PagingSettings, RelationshipSettings, ResourceSettings } from './model/catalog.js';

export type { PagingSettings, RelationshipSettings, ResourceSettings };

export interface JsonApiLimits extends Limits {
  readonly bodyBytes: number;
}

export interface JsonApiOptions<Context = unknown> {
  readonly schema: GraphQLSchema;
  /** The mount path, such as `/v1`. */
  readonly basePath?: string;
  /** The arguments of `@resource` and `@relationship`, keyed by GraphQL type name. */
  readonly resources?: Readonly<Record<string, ResourceSettings>>;
  /** The resolver context, or a function that creates one for each request. The default is `{ request }`. */
  readonly context?: Context | ((request: Request) => Context | Promise<Context>);
  /** Runs a write as one transaction, by calling `work` with the transaction's context. Atomic batches need this. */
  readonly transact?: <Result>(work: (context?: Context) => Promise<Result>, context: Context) => Promise<Result>;
  /** Clears the context's caches. The default clears DataLoaders in the context, or in an object inside it. */
  readonly afterMutation?: (context: Context) => unknown;
  /** The origin for links, with any prefix that a proxy strips. The default is the request's origin. */
  readonly baseUrl?: string;
  readonly limits?: Partial<JsonApiLimits>;
  /** For openapi.json. */
  readonly info?: { readonly title: string; readonly version: string; readonly description?: string };
  /** Called with each error that is masked as a 500. The default is `console.error`. */
  readonly onError?: (error: unknown, request: Request) => void;
}

export interface JsonApi {
  fetch(input: Request | string | URL, init?: RequestInit): Promise<Response>;
  /** For `http.createServer(listener)`, Express's `app.use('/v1', listener)` and Fastify's `app.register(listener, { prefix })`. */
  readonly listener: (request: object, response: object) => Promise<void>;
}

const DEFAULT_LIMITS: JsonApiLimits = {
  defaultPageSize: 50,
  pageSize: 500,
  objects: 50_000,
  identifiers: 250_000,
  includeDepth: 8,
  includePaths: 200,
  filterDepth: 10,
  operations: 1_000,
  bodyBytes: 2 ** 20,
};
const JSON_DEPTH = 64;

/** The definitions of `@resource`, `@relationship` and the other directives, for an SDL that uses them. */
export const directives: string = parse(
  readFileSync(new URL('../../schema/directives.graphql', import.meta.url), 'utf8'),
)
  .definitions.filter((each) => !('name' in each && /^(Role|requires)$/.test(each.name?.value ?? '')))
  .map(print)
  .join('\n\n');

/** Throws if the schema cannot be served. The error names each problem, by type and field. */
export function createJsonApi<Context = unknown>(options: JsonApiOptions<Context>): JsonApi {
  const { schema, resources, transact, onError = (error) => console.error(error) } = options;
  assertValidSchema(schema);
  const path = `/${options.basePath ?? ''}`.replace(/^\/+/, '/').replace(/\/+$/, '');
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  limits.defaultPageSize = Math.min(limits.defaultPageSize, limits.pageSize);
  const contextOf = async (request: Request): Promise<Context> =>
    typeof options.context === 'function'
      ? (options.context as (request: Request) => Context)(request)
      : (options.context ?? ({ request } as Context));

  const adapter = createAdapter<ApiRequest & { readonly request: Request }, Context>({
    schema,
    resources,
    path,
    limits,
    info: options.info ?? { title: 'JSON:API', version: '1' },
    withContext: async ({ request }, work) => work(await contextOf(request)),
    async transact({ request }, work, { batch }) {
      if (batch && !transact)
        throw apiError(403, 'Atomic operations are not supported, as this server has no transactions');
      const context = await contextOf(request);
      return transact ? transact((inner = context) => work(inner), context) : work(context);
    },
    afterMutation: options.afterMutation ?? ((context) => clearLoaders(context, 2)),
    report: ({ request }, error) => onError(error, request),
  });

  async function handle(request: Request, chunks: Chunks, prefix = ''): Promise<ApiReply> {
    const url = new URL(request.url);
    if (!`${url.pathname}/`.startsWith(`${prefix}${path}/`))
      return errorReply(apiError(404, `There is nothing outside ${prefix}${path}`).problems);
    const body = await readBody(chunks, limits.bodyBytes);
    if (!body)
      return errorReply(apiError(413, `The body is too large: the limit is ${limits.bodyBytes} bytes`).problems);
    return adapter({
      request,
      method: request.method,
      baseUrl: (options.baseUrl?.replace(/\/+$/, '') ?? url.origin) + prefix,
      path: url.pathname.slice(prefix.length),
      query: url.search.slice(1),
      header: (name) => request.headers.get(name) ?? undefined,
      json: () => parseBody(body),
    });
  }

  return {
    async fetch(input, init) {
      // Some servers pass their own second argument with a `Request`, which is not an `init`.
      const request = typeof input === 'string' || input instanceof URL ? new Request(input, init) : input;
      const { status, headers, body } = await handle(request, (request.body ?? []) as Chunks);
      return new Response(request.method === 'HEAD' ? null : (body as BodyInit), { status, headers });
    },
    listener: createListener(path, handle),
  };
}

function clearLoaders(container: unknown, depth: number): void {
  if (typeof container !== 'object' || container === null) return;
  const { load, clearAll } = container as Record<string, unknown>;
  if (typeof load === 'function' && typeof clearAll === 'function') clearAll.call(container);
  else if (depth > 0)
    for (const each of container instanceof Map ? container.values() : Object.values(container))
      clearLoaders(each, depth - 1);
}

/** Returns undefined as soon as the body exceeds the limit. */
async function readBody(body: Chunks, limit: number): Promise<Buffer | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > limit) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function parseBody(bytes: Buffer): unknown {
  const isTooDeep = (value: unknown, depth: number): boolean =>
    typeof value === 'object' &&
    value !== null &&
    (depth === JSON_DEPTH || Object.values(value).some((each) => isTooDeep(each, depth + 1)));
  let document: unknown;
  try {
    document = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    throw apiError(400, `The body is not valid JSON: ${(error as Error).message}`);
  }
  if (isTooDeep(document, 0)) throw apiError(400, `Too many levels of nesting in JSON: the limit is ${JSON_DEPTH}`);
  return document;
}
