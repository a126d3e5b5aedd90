// Turns a request into resolver calls, and their results into a reply. index.ts wraps it in the public API.

import type { GraphQLSchema } from 'graphql';
import { conditionsOf } from './conditions.js';
import { errorReply, problemsOf, refuse } from './errors.js';
import { conditionalReply } from './etag.js';
import type { Exchange } from './exchange.js';
import { type ApiReply, type ApiRequest, documentReply, emptyReply } from './http.js';
import { type Limits, Tally } from './limits.js';
import type { ResourceSettings } from './model/catalog.js';
import { describeSchema, type OnUnservable } from './model/describe.js';
import type { Model } from './model/types.js';
import { type OpenApiOptions, openApi } from './openapi/document.js';
import {
  collectionDocument,
  entryPoint,
  find,
  isSearchable,
  relatedDocument,
  relationshipDocument,
  resourceDocument,
} from './read/documents.js';
import { LocalIds } from './request/document.js';
import { type Endpoint, findEndpoint, methodsOf } from './request/endpoint.js';
import { assertDocumentType, negotiate } from './request/media-types.js';
import { type QuerySubject, readQuery } from './request/query.js';
import { conflictsAsForbidden, hasDocument, planWrite } from './write/requests.js';
import { Steps } from './write/steps.js';

type ContextWork<Context> = (context: Context) => Promise<ApiReply>;

interface AdapterOptions<Request extends ApiRequest, Context> extends OpenApiOptions {
  readonly schema: GraphQLSchema;
  readonly resources?: Readonly<Record<string, ResourceSettings>>;
  readonly onUnservable?: OnUnservable;
  readonly limits: Limits;
  readonly ignoresReadOnly?: Model['ignoresReadOnly'];
  /** Creates the resolver context for a read, and runs `work` with it. */
  withContext(request: Request, work: ContextWork<Context>): Promise<ApiReply>;
  /**
   * Runs `work` in one transaction, which may be retried. In a `batch`, later operations may complete earlier ones. The
   * reply is plain JSON, so that it can be stored and replayed.
   */
  transact(request: Request, work: ContextWork<Context>, options: { readonly batch: boolean }): Promise<ApiReply>;
  /** Clears the context's caches, as a write reads both before and after each mutation. */
  readonly afterMutation?: (context: Context) => unknown;
  /** Called with each error that results in a 5xx. */
  report(request: Request, error: unknown): void;
}

/** Serves a GraphQL schema as JSON:API. The function it returns never throws. */
export function createAdapter<Request extends ApiRequest, Context>(
  options: AdapterOptions<Request, Context>,
): (request: Request) => Promise<ApiReply> {
  const { limits, path } = options;
  const model = {
    ...describeSchema(options.schema, options.resources, options.onUnservable),
    ignoresReadOnly: options.ignoresReadOnly,
  };

  async function answer(request: Request, keep: (document: unknown) => void): Promise<ApiReply> {
    const { method } = request;
    const endpoint = findEndpoint(model, request.path.slice(path.length));
    const methods = methodsOf(endpoint);
    if (!methods.includes(method)) {
      const allow = [...methods, 'OPTIONS'].join(', ');
      if (method === 'OPTIONS') return emptyReply(204, { allow });
      const reply = errorReply(refuse(405, `${method} cannot be used here. Use one of: ${allow}.`).problems);
      return { ...reply, headers: { ...reply.headers, allow } };
    }
    if (endpoint.kind === 'openapi') {
      return documentReply(200, JSON.stringify(openApi(model, limits, request.baseUrl, options)), 'application/json');
    }

    const isRead = method === 'GET' || method === 'HEAD';
    const query = readQuery(request.query, { ...subjectOf(endpoint, isRead), ...negotiate(request) }, model, limits);
    const exchange = (context: Context): Exchange => ({
      model,
      context,
      root: request.baseUrl + path,
      query,
      tally: new Tally(limits),
    });
    if (isRead) {
      const reply = await options.withContext(request, (context) => read(exchange(context), endpoint));
      return conditionalReply(reply, conditionsOf(request));
    }

    const batch = endpoint.kind === 'operations';
    let document: unknown;
    if (hasDocument(endpoint, method)) {
      assertDocumentType(request, batch);
      document = request.json();
      keep(document);
    }
    const write = planWrite(endpoint, request, document, limits);
    const steps = new Steps(options.afterMutation);
    const work = async (context: Context): Promise<ApiReply> => {
      const { status, headers, body } = await write({ ...exchange(context), steps, localIds: new LocalIds() });
      return { status, headers, body: body?.toString() };
    };
    try {
      return await options.transact(request, work, { batch });
    } catch (error) {
      const explained = steps.explain(error);
      throw endpoint.kind === 'relationship' ? conflictsAsForbidden(explained) : explained;
    }
  }

  return async (request) => {
    let document: unknown;
    try {
      return await answer(request, (parsed) => {
        document = parsed;
      });
    } catch (error) {
      const reply = errorReply(problemsOf(error) ?? refuse(500, 'Unexpected error.').problems, document);
      if (reply.status >= 500) options.report(request, error);
      return reply;
    }
  };
}

function subjectOf(endpoint: Endpoint, isRead: boolean): QuerySubject {
  switch (endpoint.kind) {
    case 'collection':
      return { type: endpoint.type, isCollection: isRead };
    case 'related':
      return { type: endpoint.relationship.target, isCollection: isSearchable(endpoint.relationship) };
    case 'action':
      return { type: endpoint.action.resultType };
    default:
      return { type: 'type' in endpoint ? endpoint.type : undefined };
  }
}

async function read(exchange: Exchange, endpoint: Endpoint): Promise<ApiReply> {
  if (!('type' in endpoint)) return entryPoint(exchange);
  const { type } = endpoint;
  if (endpoint.kind === 'collection') return collectionDocument(exchange, type);

  const { include = new Map() } = exchange.query;
  const wanted = endpoint.kind === 'related' ? new Map([[endpoint.relationship, include]]) : exchange.query.include;
  const source = await find(exchange, type, endpoint.id, undefined, wanted);
  if (!('relationship' in endpoint)) return resourceDocument(exchange, type, source);
  const respond = endpoint.kind === 'related' ? relatedDocument : relationshipDocument;
  return respond(exchange, type, source, endpoint.relationship);
}
