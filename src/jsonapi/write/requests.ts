// Dispatches a write, and builds its reply (JSON:API 1.1, "Creating, Updating and Deleting Resources").

import { conditionsOf, failedWithoutVersion } from '../conditions.js';
import { ApiError, apiError } from '../errors.js';
import { type ApiReply, type ApiRequest, emptyReply } from '../http.js';
import type { Limits } from '../limits.js';
import { relationshipDocument, resourceDocument } from '../read/documents.js';
import { idOf } from '../read/linkage.js';
import { dataOf, type Part } from '../request/document.js';
import type { Endpoint } from '../request/endpoint.js';
import { resourceUrl } from '../request-state.js';
import { readOperations, runOperations } from './atomic.js';
import type { WriteState } from './mutation-runner.js';
import {
  createResource,
  type LinkageOperation,
  runOnResource,
  updateRelationship,
  updateResource,
} from './resources.js';

type Write = (state: WriteState) => Promise<ApiReply>;

const LINKAGE_OPERATIONS: Readonly<Record<string, LinkageOperation>> = { POST: 'add', DELETE: 'remove' };

export function hasDocument({ kind }: Endpoint, method: string): boolean {
  return kind !== 'action' && !(kind === 'resource' && method === 'DELETE');
}

/** Returns the function to run in the request's transaction. */
export function planWrite(endpoint: Endpoint, request: ApiRequest, document: unknown, limits: Limits): Write {
  const conditions = conditionsOf(request);
  const data = (): Part => dataOf({ value: document, at: [] });

  if (!('id' in endpoint)) {
    const failed = failedWithoutVersion(conditions, endpoint.kind === 'collection');
    if (failed) throw apiError(412, failed.message, { header: failed.header });
    if (endpoint.kind !== 'collection') {
      const operations = readOperations(document, limits);
      return (state) => runOperations(state, operations);
    }
    const { type } = endpoint;
    return async (state) => {
      const source = await createResource(state, type, data());
      const reply = await resourceDocument(state, type, source);
      reply.headers.location = resourceUrl(state.root, type, await idOf(type, source, state.context));
      return { ...reply, status: 201 };
    };
  }

  const { type, id } = endpoint;
  const target = { type, id, conditions };
  return async (state) => {
    if ('relationship' in endpoint) {
      const { relationship } = endpoint;
      const operation = LINKAGE_OPERATIONS[request.method] ?? 'update';
      const owner = await updateRelationship(state, target, relationship, operation, data());
      return state.query.include ? relationshipDocument(state, type, owner, relationship) : emptyReply(204);
    }
    if (hasDocument(endpoint, request.method))
      return resourceDocument(state, type, await updateResource(state, target, data()));

    const action = endpoint.kind === 'action' ? endpoint.action : undefined;
    const result = await runOnResource(state, target, action ?? type.delete);
    const resultType = action?.resultType;
    return resultType && result != null ? resourceDocument(state, resultType, result) : emptyReply(204);
  };
}

/** On a relationship's URL, the specification requires 403 for a change that the server will not make. */
export function conflictsAsForbidden(error: unknown): unknown {
  if (!(error instanceof ApiError)) return error;
  return new ApiError(
    error.problems.map((problem) => (problem.code === 'CONFLICT' ? { ...problem, status: 403 } : problem)),
  );
}
