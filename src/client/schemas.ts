// Validates or converts attributes with the user's own schemas, from any library that follows Standard Schema.

import type { Document, ResourceObject } from './document.js';
import { MalformedResponseError } from './errors.js';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}
type Validation<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** As much of https://standardschema.dev as the client uses. */
export interface AttributeSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Validation<Output> | Promise<Validation<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** By resource type. */
export type AttributeSchemas = Readonly<Record<string, AttributeSchema | undefined>>;

/** A copy of the document, in which each resource has the attributes that its type's schema gives. */
export async function withSchemas(document: Document, schemas: AttributeSchemas, status: number): Promise<Document> {
  async function convert(resource: ResourceObject): Promise<ResourceObject> {
    const { type, id, attributes, relationships, links } = resource;
    const schema = Object.hasOwn(schemas, type) ? schemas[type] : undefined;
    if (!schema || !(attributes ?? relationships ?? links)) return resource;
    const result = await schema['~standard'].validate(attributes ?? {});
    if (!result.issues) return { ...resource, attributes: result.value as Record<string, unknown> };
    const messages = result.issues.map(({ path = [], message }) => {
      const place = path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.');
      return place ? `${place}: ${message}` : message;
    });
    throw new MalformedResponseError(`${type} ${id} does not fit its schema (${messages.join('; ')})`, status);
  }
  const { data, included } = document;
  return {
    ...document,
    ...(data && { data: await (Array.isArray(data) ? Promise.all(data.map(convert)) : convert(data)) }),
    ...(included && { included: await Promise.all(included.map(convert)) }),
  };
}
