import type { Exchange } from '../exchange.js';
import { documentReply, JSONAPI_MEMBER, type Reply } from '../http.js';
import { queryString } from '../request/parameters.js';

export interface TopLevel {
  /** The document's own URL, without the query. */
  readonly url: string;
  /** `data` and `included` are JSON already. */
  readonly data: string;
  readonly included?: readonly string[];
  readonly links?: Readonly<Record<string, string | null>>;
  readonly meta?: object;
  readonly contentType?: string;
}

export function topLevel({ root, query }: Exchange, parts: TopLevel): Reply {
  const { url, data, included = [], meta, contentType } = parts;
  const links = { self: url + queryString(query.parameters), ...parts.links, describedby: `${root}/openapi.json` };
  const members = [JSONAPI_MEMBER, `"links":${JSON.stringify(links)}`, `"data":${data}`];
  if (query.include) members.push(`"included":[${included.join(',')}]`);
  if (meta) members.push(`"meta":${JSON.stringify(meta)}`);
  return documentReply(200, `{${members.join(',')}}`, contentType);
}
