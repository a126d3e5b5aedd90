// Runs a batch of writes as one transaction (the Atomic Operations extension).

import { apiError, badDocument, limitExceeded, type PointerPath } from '../errors.js';
import { type ApiReply, ATOMIC_MEDIA_TYPE, documentReply, JSONAPI_OBJECT } from '../http.js';
import type { Limits } from '../limits.js';
import type { JsonObject } from '../model/input.js';
import type { Relationship, ResourceType } from '../model/types.js';
import { Compound } from '../read/compound.js';
import { resourceObject } from '../read/resource-object.js';
import { dataOf, objectIn, type Part, textIn, typeIn } from '../request/document.js';
import { findEndpoint } from '../request/endpoint.js';
import { quote, unknownName } from '../suggest.js';
import type { WriteState } from './mutation-runner.js';
import {
  createResource,
  type LinkageOperation,
  runOnResource,
  updateRelationship,
  updateResource,
} from './resources.js';

const OPERATIONS = 'atomic:operations';
const CODES: readonly LinkageOperation[] = ['add', 'update', 'remove'];

interface AtomicOperation {
  readonly op: LinkageOperation;
  readonly object: JsonObject;
  readonly at: PointerPath;
}

/** The target of an operation's `ref` or `href`. */
interface Reference {
  readonly type: ResourceType;
  readonly id?: string;
  readonly relationship?: Relationship;
}

/** Validates as much of a batch as possible before its transaction starts. */
export function readOperations(document: unknown, limits: Limits): AtomicOperation[] {
  const top = objectIn({ value: document, at: [] }, `an object with an "${OPERATIONS}" member`);
  const list = top[OPERATIONS];
  if (!Array.isArray(list) || list.length === 0)
    throw badDocument([OPERATIONS], `The member "${OPERATIONS}" must be an array of one or more operations`);
  if (list.length > limits.operations)
    throw limitExceeded('operations in a batch', limits.operations, { pointer: [OPERATIONS] });
  const disallowed = ['data', 'included', 'errors', 'atomic:results'].find((name) => name in top);
  if (disallowed) throw badDocument([disallowed], `A document with operations cannot also have "${disallowed}"`);

  return list.map((value, index) => {
    const at = [OPERATIONS, index];
    const object = objectIn({ value, at }, 'an operation object');
    const op = CODES.find((code) => code === object.op);
    if (!op) throw badDocument([...at, 'op'], unknownName('op', quote(object.op ?? ''), undefined, CODES));
    if (object.ref !== undefined && object.href !== undefined)
      throw badDocument(at, 'An operation has "ref" or "href", not both');
    return { op, object, at };
  });
}

export async function runOperations(state: WriteState, operations: readonly AtomicOperation[]): Promise<ApiReply> {
  const results: object[] = [];
  for (const operation of operations) results.push(await runOperation(state, operation));
  const body = JSON.stringify({ jsonapi: JSONAPI_OBJECT, 'atomic:results': results });
  return documentReply(200, body, ATOMIC_MEDIA_TYPE);
}

/** Returns the result object, with the resource as it is after this operation. */
async function runOperation(state: WriteState, operation: AtomicOperation): Promise<object> {
  const { op, object, at } = operation;
  const data = (): Part => dataOf({ value: object, at });
  const { type, id, relationship } = referenceOf(state, operation) ?? impliedReference(state, operation, data);

  if (id !== undefined && relationship) {
    await updateRelationship(state, { type, id, at }, relationship, op, data());
    return {};
  }
  if ((op === 'add') !== (id === undefined)) {
    const expected = op === 'add' ? 'a collection or a relationship' : 'one resource or a relationship';
    throw badDocument(at, `The target of "${op}" must be ${expected}`);
  }
  if (id !== undefined && op === 'remove') {
    if (Array.isArray(object.data))
      throw badDocument(
        [...at, 'data'],
        'This would remove the whole resource. To remove members, name the "relationship".',
      );
    await runOnResource(state, { type, id, at }, type.delete);
    return {};
  }
  const compound = new Compound(state);
  const written =
    id === undefined ? createResource(state, type, data(), at) : updateResource(state, { type, id, at }, data());
  await compound.addAll(type, [await written]);
  const [resource] = await compound.complete();
  return { data: resource && resourceObject(state.root, resource) };
}

function typeNamedIn({ model }: WriteState, object: JsonObject, at: PointerPath): ResourceType {
  const name = typeIn(object, at);
  const type = model.types.get(name);
  if (!type)
    throw apiError(404, unknownName('type', name, undefined, model.types.keys()), { pointer: [...at, 'type'] });
  return type;
}

function referenceOf(state: WriteState, { object, at }: AtomicOperation): Reference | undefined {
  const href = textIn(object, 'href', at);
  if (href !== undefined) return hrefReference(state, href, [...at, 'href']);
  if (object.ref === undefined) return undefined;

  const place = [...at, 'ref'];
  const ref = objectIn({ value: object.ref, at: place }, '"ref" to be an object');
  const type = typeNamedIn(state, ref, place);
  const name = textIn(ref, 'relationship', place);
  if (name === undefined && ref.id == null && ref.lid == null) return { type };
  const relationship = name === undefined ? undefined : type.relationships.get(name);
  if (name !== undefined && !relationship) {
    throw apiError(404, unknownName('relationship', name, type.name, type.relationships.keys()), {
      pointer: [...place, 'relationship'],
    });
  }
  return { type, id: state.localIds.idIn(ref, type, place), relationship };
}

/** Accepts an absolute URL, an absolute path, or a path relative to the entry point. */
function hrefReference({ model, root }: WriteState, href: string, pointer: PointerPath): Reference {
  const prefix = [root, new URL(root).pathname].find((start) => href.startsWith(`${start}/`)) ?? '';
  try {
    const endpoint = findEndpoint(model, href.slice(prefix.length).replace(/^\/?/, '/'));
    if (endpoint.kind === 'collection' || endpoint.kind === 'resource' || endpoint.kind === 'relationship')
      return endpoint;
  } catch {
    // The error below has a pointer into the document.
  }
  throw apiError(404, `The href ${quote(href)} names no collection, resource or relationship here`, { pointer });
}

function impliedReference(state: WriteState, { op, at }: AtomicOperation, data: () => Part): Reference {
  if (op === 'remove') throw badDocument(at, 'An operation that removes needs "ref" or "href"');
  const part = data();
  const object = objectIn(part, 'a resource object');
  const type = typeNamedIn(state, object, part.at);
  return { type, id: op === 'add' ? undefined : state.localIds.idIn(object, type, part.at) };
}
