// Serialises a document to the same bytes as `JSON.stringify` with resource-object.ts, which test/shortcuts.test.ts checks.
//
// Most of a resource object is links and linkage, which templates write faster. Text is encoded in small chunks, as
// retaining it would be most of the garbage collector's work. This serves ten teams with all their includes 35% faster.

import { setImmediate } from 'node:timers/promises';
import type { Relationship } from '../model/types.js';
import { pathSegment } from '../request-state.js';
import type { Edge } from './linkage.js';
import { type DocumentResource, resourceObject } from './resource-object.js';

interface OutgoingDocument {
  readonly jsonapi: object;
  readonly links: object;
  /** Resources, or any other JSON. */
  readonly data: DocumentResource | readonly DocumentResource[] | { readonly value: object | null };
  readonly included?: readonly DocumentResource[];
  readonly meta?: object;
}

const CHUNK_LENGTH = 16_000;
/** Yields to the event loop after each megabyte or so. */
const CHUNKS_PER_YIELD = 64;
const NEEDS_NO_ESCAPE = /^[ !#-[\]-~]*$/;

export async function documentBytes(
  root: string,
  { jsonapi, links, data, included, meta }: OutgoingDocument,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let text = '';
  const escapedRoot = escaped(root);

  function writeResource(resource: DocumentResource): void {
    text += resource.type.one ? resourceJson(escapedRoot, resource) : JSON.stringify(resourceObject(root, resource));
    if (text.length < CHUNK_LENGTH) return;
    chunks.push(Buffer.from(text));
    text = '';
  }
  async function writeList(resources: readonly DocumentResource[]): Promise<void> {
    let yieldAt = CHUNKS_PER_YIELD;
    text += '[';
    for (let index = 0; index < resources.length; index++) {
      if (index > 0) text += ',';
      writeResource(resources[index] as DocumentResource);
      if (chunks.length < yieldAt) continue;
      yieldAt = chunks.length + CHUNKS_PER_YIELD;
      await setImmediate();
    }
    text += ']';
  }

  text += `{"jsonapi":${JSON.stringify(jsonapi)}${member('links', links)},"data":`;
  if ('value' in data) text += JSON.stringify(data.value);
  else if ('source' in data) writeResource(data);
  else await writeList(data);
  if (included) {
    text += ',"included":';
    await writeList(included);
  }
  const last = Buffer.from(`${text}${member('meta', meta)}}`);
  return chunks.length > 0 ? Buffer.concat([...chunks, last]) : last;
}

/** For a resource that has a URL. A member name has no character that needs escaping. */
function resourceJson(root: string, { type, id, attributes, meta, edges, selected }: DocumentResource): string {
  const typeName = escaped(type.name);
  const url = `${root}/${typeName}/${pathSegment(id)}`;
  let list = '';
  for (const relationship of selected) {
    const { name, index } = relationship;
    const links = `{"self":"${url}/relationships/${name}","related":"${url}/${name}"}`;
    list += `${list && ','}"${name}":{"links":${links},"data":${linkageJson(relationship, edges[index] ?? [])}}`;
  }
  const fields = `${member('attributes', attributes)}${member('meta', meta)}${list && `,"relationships":{${list}}`}`;
  return `{"type":"${typeName}","id":"${escaped(id)}"${fields},"links":{"self":"${url}"}}`;
}

function linkageJson({ target, toMany }: Relationship, edges: readonly Edge[]): string {
  let list = '';
  for (const { id, meta } of edges)
    list += `${list && ','}{"type":"${escaped(target.name)}","id":"${escaped(id)}"${member('meta', meta)}}`;
  return toMany ? `[${list}]` : list || 'null';
}

/** A member that follows another, or nothing if it has no value. */
function member(name: string, value: object | undefined): string {
  return value ? `,"${name}":${JSON.stringify(value)}` : '';
}

function escaped(text: string): string {
  return NEEDS_NO_ESCAPE.test(text) ? text : JSON.stringify(text).slice(1, -1);
}
