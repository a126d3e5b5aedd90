// Turns a request into resolver calls, and their results into a reply. index.ts wraps it in the public API.

import type { GraphQLSchema } from 'graphql';
import { conditionsOf } from './conditions.js';
import { apiError, errorReply, problemsOf } from './errors.js';
import { conditionalReply } from './etag.js';
import { type ApiReply, type ApiRequest, documentReply, emptyReply } from './http.js';
import { type Limits, SizeCounter } from './limits.js';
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
import type { RequestState } from './request-state.js';
import { MutationRunner } from './write/mutation-runner.js';
import { conflictsAsForbidden, hasDocument, planWrite } from './write/requests.js';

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

  async function handle(request: Request, onDocument: (document: unknown) => void): Promise<ApiReply> {
    const { method } = request;
    const endpoint = findEndpoint(model, request.path.slice(path.length));
    const methods = methodsOf(endpoint);
    if (!methods.includes(method)) {
      const allow = [...methods, 'OPTIONS'].join(', ');
      if (method === 'OPTIONS') return emptyReply(204, { allow });
      const reply = errorReply(apiError(405, `${method} cannot be used here. Use one of: ${allow}.`).problems);
      return { ...reply, headers: { ...reply.headers, allow } };
    }
    if (endpoint.kind === 'openapi') {
      return documentReply(200, JSON.stringify(openApi(model, limits, request.baseUrl, options)), 'application/json');
    }

    const isRead = method === 'GET' || method === 'HEAD';
    const query = readQuery(request.query, { ...subjectOf(endpoint, isRead), ...negotiate(request) }, model, limits);
    const stateFor = (context: Context): RequestState => ({
      model,
      context,
      root: request.baseUrl + path,
      query,
      counter: new SizeCounter(limits),
    });
    if (isRead) {
      const reply = await options.withContext(request, (context) => read(stateFor(context), endpoint));
      return conditionalReply(reply, conditionsOf(request));
    }

    const batch = endpoint.kind === 'operations';
    let document: unknown;
    if (hasDocument(endpoint, method)) {
      assertDocumentType(request, batch);
      document = request.json();
      onDocument(document);
    }
    const write = planWrite(endpoint, request, document, limits);
    const runner = new MutationRunner(options.afterMutation);
    const work = async (context: Context): Promise<ApiReply> => {
      const { status, headers, body } = await write({ ...stateFor(context), runner, localIds: new LocalIds() });
      return { status, headers, body: body?.toString() };
    };
    try {
      return await options.transact(request, work, { batch });
    } catch (error) {
      const located = runner.locateError(error);
      throw endpoint.kind === 'relationship' ? conflictsAsForbidden(located) : located;
    }
  }

  return async (request) => {
    let document: unknown;
    try {
      return await handle(request, (parsed) => {
        document = parsed;
      });
    } catch (error) {
      const reply = errorReply(problemsOf(error) ?? apiError(500, 'Unexpected error.').problems, document);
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

async function read(state: RequestState, endpoint: Endpoint): Promise<ApiReply> {
  if (!('type' in endpoint)) return entryPoint(state);
  const { type } = endpoint;
  if (endpoint.kind === 'collection') return collectionDocument(state, type);

  const { include = new Map() } = state.query;
  const wanted = endpoint.kind === 'related' ? new Map([[endpoint.relationship, include]]) : state.query.include;
  const source = await find(state, type, endpoint.id, undefined, wanted);
  if (!('relationship' in endpoint)) return resourceDocument(state, type, source);
  const respond = endpoint.kind === 'related' ? relatedDocument : relationshipDocument;
  return respond(state, type, source, endpoint.relationship);
}
