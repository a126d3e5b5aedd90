/** The wire format of JSON:API 1.1 documents. */

export type Meta = Record<string, unknown>;

export interface LinkObject {
  href: string;
  rel?: string;
  describedby?: Link;
  title?: string;
  type?: string;
  hreflang?: string | string[];
  meta?: Meta;
}
export type Link = string | LinkObject | null;
export type Links = Record<string, Link | undefined>;

export interface IdentifierObject {
  type: string;
  id?: string;
  lid?: string;
  meta?: Meta;
}

export interface RelationshipObject {
  data?: IdentifierObject | IdentifierObject[] | null;
  links?: Links;
  meta?: Meta;
}

export interface ResourceObject extends IdentifierObject {
  attributes?: Record<string, unknown>;
  relationships?: Record<string, RelationshipObject>;
  links?: Links;
}

export interface ErrorObject {
  id?: string;
  status?: string;
  code?: string;
  title?: string;
  detail?: string;
  source?: { pointer?: string; parameter?: string; header?: string };
  links?: Links;
  meta?: Meta;
}

export interface OperationObject {
  op: 'add' | 'update' | 'remove';
  ref?: { type: string; id?: string; lid?: string; relationship?: string };
  href?: string;
  data?: ResourceObject | IdentifierObject[] | null;
  meta?: Meta;
}

export interface Document {
  data?: ResourceObject | ResourceObject[] | null;
  included?: ResourceObject[];
  errors?: ErrorObject[];
  links?: Links;
  meta?: Meta;
  jsonapi?: { version?: string; ext?: string[]; profile?: string[]; meta?: Meta };
  'atomic:operations'?: OperationObject[];
  'atomic:results'?: { data?: ResourceObject | null; meta?: Meta }[];
}

export function hrefOf(link: Link | undefined): string | undefined {
  const href = typeof link === 'string' ? link : link?.href;
  return typeof href === 'string' && href !== '' ? href : undefined;
}

/** The resources or identifiers in a `data`, whether it has one, many or none. */
export function listOf<Item extends object>(data: Item | Item[] | null | undefined): Item[] {
  return Array.isArray(data) ? data : data ? [data] : [];
}

/** A map key that identifies a resource. Some servers send ids as numbers. */
export function keyOf({ type, id, lid }: IdentifierObject): string {
  return JSON.stringify(id == null ? [type, null, lid] : [type, String(id)]);
}
