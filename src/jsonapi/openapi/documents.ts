// The OpenAPI schemas of resource objects and documents.

import { isNonNullType, isRequiredInputField } from 'graphql';
import type { Field, Mutation, Relationship, ResourceType } from '../model/types.js';
import { takesIds, writableAttributes } from '../write/changes.js';
import { type Components, closed, list, object, orNull, type Schema, TEXT } from './values.js';

const URL_TEXT = { type: 'string', format: 'uri' };
const LINKS = { type: 'object', additionalProperties: orNull(URL_TEXT) };
const META = { type: 'object', additionalProperties: true };
const JSONAPI = object({ version: { const: '1.1' } }, ['version']);

export class Documents {
  constructor(
    private readonly components: Components,
    private readonly types: readonly ResourceType[],
  ) {}

  resource(type: ResourceType): Schema {
    const { components } = this;
    return components.define(type.object.name, () => {
      const attributes = this.members([...type.attributes.values()]);
      const relationships = [...type.relationships.values()].map((relationship) => [
        relationship.name,
        {
          description: relationship.field.definition.description,
          ...closed({ links: LINKS, data: this.linkage(relationship) }, ['data']),
        },
      ]);
      const members = {
        attributes: closed(attributes),
        relationships: closed(Object.fromEntries(relationships)),
        links: LINKS,
        meta: META,
      };
      return {
        description: type.object.description,
        ...closed({ type: { const: type.name }, id: TEXT, ...members }, ['type', 'id']),
      };
    });
  }

  linkage({ target, toMany, through, field }: Relationship, isInBatch = false): Schema {
    const meta = through?.meta.length ? object(this.members(through.meta)) : undefined;
    const identifier = object(
      { type: { const: target.name }, id: TEXT, lid: isInBatch ? TEXT : undefined, meta },
      isInBatch ? ['type'] : ['type', 'id'],
    );
    if (toMany) return list(identifier);
    return isNonNullType(field.definition.type) ? identifier : orNull(identifier);
  }

  response(data: Schema, meta: Schema = META): Schema {
    const required = { jsonapi: JSONAPI, links: LINKS, data };
    return closed({ ...required, included: list(this.anyResource()), meta }, Object.keys(required));
  }

  collection(type: ResourceType): Schema {
    const { connection, meta = [] } = type.many ?? {};
    const counted = { total: { type: 'integer', description: 'How many match. Cursor pages leave it out.' } };
    return this.response(list(this.resource(type)), object(connection ? counted : this.members(meta)));
  }

  entryPoint(): Schema {
    const relationships = { type: 'object', additionalProperties: closed({ links: LINKS }, ['links']) };
    return this.response(closed({ type: TEXT, id: TEXT, relationships, links: LINKS }, ['type', 'id']));
  }

  /** A document that creates or updates a resource. */
  request(type: ResourceType, mutation: Mutation): Schema {
    return object({ data: this.written(type, mutation, false) }, ['data']);
  }

  /** In a batch a resource may be named by `lid`, and later operations may supply what it lacks. */
  private written(type: ResourceType, mutation: Mutation, isInBatch: boolean): Schema {
    const isUpdate = mutation === type.update;
    const fields = writableAttributes(type, mutation).flatMap((name) => mutation.input[name] ?? []);
    const relationships = [...type.relationships.values()].filter((each) => takesIds(mutation, each) || each.toMany);
    const required = (names: readonly { name: string }[]): string[] =>
      names
        .map(({ name }) => name)
        .filter((name) => mutation.input[name] && isRequiredInputField(mutation.input[name]));
    const members = {
      type: { const: type.name },
      id: isUpdate || mutation.clientId ? TEXT : undefined,
      lid: isInBatch ? TEXT : undefined,
      attributes: object(this.components.fields(fields), required(fields)),
      relationships: object(
        Object.fromEntries(
          relationships.map((each) => [each.name, object({ data: this.linkage(each, isInBatch) }, ['data'])]),
        ),
        required(relationships),
      ),
    };
    const needsId = isUpdate ? !isInBatch : mutation.clientId && isRequiredInputField(mutation.clientId);
    return object(members, needsId ? ['type', 'id'] : ['type']);
  }

  operations(max: number): Schema {
    const ref = object({ type: TEXT, id: TEXT, lid: TEXT, relationship: TEXT }, ['type']);
    const identifier = object({ type: TEXT, id: TEXT, lid: TEXT, meta: META }, ['type']);
    const resources = this.types.flatMap((type) =>
      [type.create, type.update].flatMap((mutation) => (mutation ? this.written(type, mutation, true) : [])),
    );
    const data = {
      anyOf: [
        ...resources,
        closed(identifier.properties as Record<string, Schema>, ['type']),
        list(identifier),
        { type: 'null' },
      ],
    };
    const operation = object({ op: { enum: ['add', 'update', 'remove'] }, ref, href: TEXT, data }, ['op']);
    return object({ 'atomic:operations': { ...list(operation), minItems: 1, maxItems: max } }, ['atomic:operations']);
  }

  results(): Schema {
    return closed({ jsonapi: JSONAPI, 'atomic:results': list(closed({ data: this.anyResource() })) }, [
      'atomic:results',
    ]);
  }

  errors(): Schema {
    const source = closed({ pointer: TEXT, parameter: TEXT, header: TEXT });
    const required = { status: TEXT, code: TEXT, title: TEXT, detail: TEXT };
    const error = closed({ ...required, source, links: LINKS, meta: META }, Object.keys(required));
    return this.components.define('Errors', () =>
      closed({ jsonapi: JSONAPI, errors: { ...list(error), minItems: 1 } }, ['errors']),
    );
  }

  private members(fields: readonly Field[]): Record<string, Schema> {
    return this.components.fields(fields.map(({ name, definition }) => ({ ...definition, name })));
  }

  private anyResource(): Schema {
    return this.components.define('AnyResource', () => ({ oneOf: this.types.map((type) => this.resource(type)) }));
  }
}
