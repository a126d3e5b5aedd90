// Dispatches a write, and builds its reply (JSON:API 1.1, "Creating, Updating and Deleting Resources").

import { conditionsOf, failedWithoutVersion } from '../conditions.js';
import { ApiError, refuse } from '../errors.js';
import { resourceUrl } from '../exchange.js';
import { type ApiReply, type ApiRequest, emptyReply } from '../http.js';
import type { Limits } from '../limits.js';
import { relationshipDocument, resourceDocument } from '../read/documents.js';
import { idOf } from '../read/linkage.js';
import { dataOf, type Part } from '../request/document.js';
import type { Endpoint } from '../request/endpoint.js';
import { readOperations, runOperations } from './atomic.js';
import {
  createResource,
  type LinkageOperation,
  runOnResource,
  updateRelationship,
  updateResource,
} from './resources.js';
import type { Writing } from './steps.js';

type Write = (writing: Writing) => Promise<ApiReply>;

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
    if (failed) throw refuse(412, failed.message, { header: failed.header });
    if (endpoint.kind !== 'collection') {
      const operations = readOperations(document, limits);
      return (writing) => runOperations(writing, operations);
    }
    const { type } = endpoint;
    return async (writing) => {
      const source = await createResource(writing, type, data());
      const reply = await resourceDocument(writing, type, source);
      reply.headers.location = resourceUrl(writing.root, type, await idOf(type, source, writing.context));
      return { ...reply, status: 201 };
    };
  }

  const { type, id } = endpoint;
  const target = { type, id, conditions };
  return async (writing) => {
    if ('relationship' in endpoint) {
      const { relationship } = endpoint;
      const operation = LINKAGE_OPERATIONS[request.method] ?? 'update';
      const owner = await updateRelationship(writing, target, relationship, operation, data());
      return writing.query.include ? relationshipDocument(writing, type, owner, relationship) : emptyReply(204);
    }
    if (hasDocument(endpoint, request.method))
      return resourceDocument(writing, type, await updateResource(writing, target, data()));

    const action = endpoint.kind === 'action' ? endpoint.action : undefined;
    const result = await runOnResource(writing, target, action ?? type.delete);
    const resultType = action?.resultType;
    return resultType && result != null ? resourceDocument(writing, resultType, result) : emptyReply(204);
  };
}

/** On a relationship's URL, the specification requires 403 for a change that the server will not make. */
export function conflictsAsForbidden(error: unknown): unknown {
  if (!(error instanceof ApiError)) return error;
  return new ApiError(
    error.problems.map((problem) => (problem.code === 'CONFLICT' ? { ...problem, status: 403 } : problem)),
  );
}
