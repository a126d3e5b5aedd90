// Builds the reply for a document (JSON:API 1.1, "Top Level"), with its ETag.

import { etagOf } from '../conditions.js';
import { type ApiReply, documentReply, JSONAPI_OBJECT } from '../http.js';
import { queryString } from '../request/parameters.js';
import type { RequestState } from '../request-state.js';
import type { Compound } from './compound.js';
import { documentBytes } from './document-json.js';

export interface TopLevel {
  /** The document's own URL, without the query. */
  readonly url: string;
  readonly compound?: Compound;
  /** Literal primary data, or how many of the compound's first resources are primary. The rest are included. */
  readonly data: { readonly value: object | null } | { readonly count: number; readonly isArray: boolean };
  readonly links?: Readonly<Record<string, string | null>>;
  readonly meta?: object;
  readonly contentType?: string;
  /** Set if the document is about one resource. */
  readonly version?: string;
}

export async function topLevel({ root, query }: RequestState, parts: TopLevel): Promise<ApiReply> {
  const { url, compound, data, meta, contentType, version } = parts;
  const resources = (await compound?.complete()) ?? [];
  const primary = resources.slice(0, 'count' in data ? data.count : 0);
  const body = await documentBytes(root, {
    jsonapi: JSONAPI_OBJECT,
    links: { self: url + queryString(query.parameters), ...parts.links, describedby: `${root}/openapi.json` },
    data: 'value' in data ? data : data.isArray ? primary : (primary[0] ?? { value: null }),
    included: query.include && resources.slice(primary.length),
    meta,
  });
  const reply = documentReply(200, body, contentType);
  reply.headers.etag = etagOf(body, version);
  return reply;
}
