// Builds openapi.json from the model: a path for each endpoint.

import { ATOMIC_MEDIA_TYPE, MEDIA_TYPE } from '../http.js';
import type { Limits } from '../limits.js';
import type { Field, Model, Relationship, ResourceType } from '../model/types.js';
import { isSearchable } from '../read/documents.js';
import { Documents } from './documents.js';
import { type Examples, withExamples } from './examples.js';
import { collectionParameters, header, includeParameters } from './parameters.js';
import { Components, list, object, orNull, type Schema, TEXT } from './values.js';

export interface OpenApiOptions {
  /** Where the adapter is mounted, such as `/jsonapi`. */
  readonly path: string;
  /** OpenAPI's Info Object. */
  readonly info: {
    readonly title: string;
    readonly version: string;
    readonly description?: string;
    readonly license?: object;
  };
  /** The request headers that every write accepts, with their descriptions. */
  readonly writeHeaders?: Readonly<Record<string, string>>;
  /** Other routes of the same server, to describe in the same document. */
  readonly morePaths?: Readonly<Record<string, object>>;
  /** Requests that work as they are. Without one, a tool such as Swagger UI makes one up from the schema. */
  readonly examples?: Examples;
}

interface OpenApiOperation {
  readonly id: string;
  readonly tag: string;
  readonly summary: string | null | undefined;
  readonly parameters?: readonly object[];
  readonly body?: Schema;
  /** An example of the body, where the id of some resource is all that it takes. */
  readonly example?: object;
  readonly status?: number;
  /** Without it, the status is 204. */
  readonly response?: Schema;
  readonly mediaType?: string;
}

type PathItem = Readonly<Record<string, OpenApiOperation | undefined | false>>;

const ID = { name: 'id', in: 'path', required: true, schema: TEXT };
const IF_MATCH = header('If-Match', 'Refuse with 412 if the resource has changed since this ETag.');
const IF_NONE_MATCH = header('If-None-Match', 'Answer 304 if the response would have this ETag.');

export function openApi(
  model: Model,
  limits: Limits,
  baseUrl: string,
  { path, info, morePaths, writeHeaders = {}, examples }: OpenApiOptions,
): object {
  const types = [...model.types.values()];
  const components = new Components(model.schema, types);
  const documents = new Documents(components, types);

  function typePaths(type: ResourceType): [string, PathItem][] {
    const { name: tag, many, one, create, update } = type;
    const named = (field: Field): Pick<OpenApiOperation, 'id' | 'tag' | 'summary'> => ({
      id: field.name,
      tag,
      summary: field.definition.description,
    });
    const single = (result: ResourceType, ...headers: object[]): Partial<OpenApiOperation> => ({
      parameters: [...includeParameters(result), ...headers],
      response: documents.response(documents.resource(result)),
    });
    const collection: PathItem = {
      get: many && {
        ...named(many.field),
        parameters: collectionParameters(components, type, limits),
        response: documents.collection(type),
      },
      post: create && { ...named(create.field), ...single(type), status: 201, body: documents.request(type, create) },
    };
    const listed: [string, PathItem][] = many ? [[`/${tag}`, collection]] : [];
    if (!one) return listed;

    const resource: PathItem = {
      get: {
        ...named(one.field),
        ...(one.field.name === many?.field.name && { id: `${tag}.one` }),
        summary: `One of the ${tag}.`,
        ...single(type),
      },
      patch: update && {
        ...named(update.field),
        ...single(type, IF_MATCH),
        body: documents.request(type, update),
        example: examples && { data: { type: tag, id: examples.id, attributes: {} } },
      },
      delete: type.delete && { ...named(type.delete.field), id: `${tag}.delete`, parameters: [IF_MATCH] },
    };
    const actions = [...type.actions].map(([name, action]): [string, PathItem] => {
      const result = action.resultType ? single(action.resultType, IF_MATCH) : { parameters: [IF_MATCH] };
      return [`/${tag}/{id}/${name}`, { post: { ...named(action.field), id: `${tag}.${name}`, ...result } }];
    });
    const relationships = [...type.relationships.values()].flatMap((relationship) =>
      relationshipPaths(type, relationship),
    );
    return [...listed, [`/${tag}/{id}`, resource], ...actions, ...relationships];
  }

  function relationshipPaths(type: ResourceType, relationship: Relationship): [string, PathItem][] {
    const { name, target, toMany, field } = relationship;
    const named = (verb: string, summary: OpenApiOperation['summary']): OpenApiOperation => ({
      id: `${type.name}.${name}.${verb}`,
      tag: type.name,
      summary,
    });
    const linkage = documents.linkage(relationship);
    const identifier = examples && { type: target.name, id: examples.id };
    const write = (verb: string, summary: string): OpenApiOperation => ({
      ...named(verb, summary),
      parameters: [IF_MATCH],
      body: object({ data: linkage }, ['data']),
      example: identifier && { data: toMany ? [identifier] : identifier },
    });
    const resource = documents.resource(target);
    const related = isSearchable(relationship)
      ? { parameters: collectionParameters(components, target, limits), response: documents.collection(target) }
      : {
          parameters: includeParameters(target),
          response: documents.response(toMany ? list(resource) : orNull(resource)),
        };
    const writes: PathItem = {
      patch: write('replace', `Replace the ${name}.`),
      post: toMany && write('add', `Add to the ${name}.`),
      delete: toMany && write('remove', `Remove from the ${name}.`),
    };
    const get = {
      ...named('linkage', `The identifiers of the ${name}.`),
      parameters: includeParameters(type),
      response: documents.response(linkage),
    };
    return [
      [`/${type.name}/{id}/${name}`, { get: { ...named('related', field.definition.description), ...related } }],
      [`/${type.name}/{id}/relationships/${name}`, { get, ...(type.update && writes) }],
    ];
  }

  function describe(method: string, operation: OpenApiOperation): object {
    const { id, tag, summary, parameters = [], body, example, response, mediaType = MEDIA_TYPE } = operation;
    const status = operation.status ?? (response ? 200 : 204);
    const isRead = method === 'get';
    const content = { [MEDIA_TYPE]: { schema: documents.errors() } };
    return {
      operationId: id,
      tags: [tag],
      summary: summary ?? id,
      parameters: [
        ...parameters,
        ...(isRead ? [IF_NONE_MATCH] : Object.entries(writeHeaders).map((each) => header(...each))),
      ],
      requestBody: body && { required: true, content: { [mediaType]: { schema: body, example } } },
      responses: {
        [status]: { description: 'Success.', content: response && { [mediaType]: { schema: response } } },
        ...(isRead && { 304: { description: 'Not modified.' } }),
        '4XX': { description: 'What is wrong with the request.', content },
        default: { description: 'What went wrong.', content },
      },
    };
  }

  const batch: OpenApiOperation = {
    id: 'operations',
    tag: 'General',
    summary: 'Run several writes as one transaction.',
    body: documents.operations(limits.operations),
    response: documents.results(),
    mediaType: ATOMIC_MEDIA_TYPE,
  };
  const entry = {
    id: 'entryPoint',
    tag: 'General',
    summary: 'Links to the collections.',
    response: documents.entryPoint(),
  };
  const items: [string, PathItem][] = [
    ['', { get: entry }],
    ['/operations', { post: batch }],
    ...types.flatMap(typePaths),
  ];
  const paths = items.map(([suffix, item]) => {
    const operations = Object.entries(item).flatMap(([method, operation]) =>
      operation ? [[method, describe(method, operation)]] : [],
    );
    return [
      path + suffix || '/',
      { ...(suffix.includes('{id}') && { parameters: [ID] }), ...Object.fromEntries(operations) },
    ];
  });
  const allPaths = { ...Object.fromEntries(paths), ...morePaths };
  return {
    openapi: '3.1.0',
    info,
    // A description that was saved on a developer's machine should not point back at it.
    servers: [{ url: baseUrl.replace(/^https?:\/\/localhost(:\d+)?(?=\/|$)/, '') || '/' }],
    security: [{ bearer: [] }, {}],
    paths: examples ? withExamples(allPaths, examples) : allPaths,
    components: { schemas: components.schemas, securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } },
  };
}
