// Parses one XML part of a workbook as a stream, and reports only the elements of the part's own namespace. Programs add
// elements of other namespaces with the same names, such as `x14:workbookPr` or a drawing's `xdr:row`.

import iconv from 'iconv-lite';
import { SaxesParser } from 'saxes';
import { declaredEncoding } from './encoding.js';
import { MAX_ROW_LENGTH, notAWorkbook } from './errors.js';

const MAX_DEPTH = 64;
/** Of the versions of some content that these offer, the fallback is the one that needs no extension. */
const WRAPPERS = new Set(['AlternateContent', 'Fallback']);

export type Attributes = Readonly<Record<string, string>>;

/** Names come without their namespace prefix. */
export interface XmlHandlers {
  open?(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** Yields after each chunk, so that the caller can take what its handlers have gathered. */
export async function* scanXml(chunks: AsyncIterable<Buffer>, handlers: XmlHandlers): AsyncGenerator<void> {
  // The parser's own namespace handling is slower, and rejects a prefix that a careless program did not declare.
  const parser = new SaxesParser({ position: false, xmlns: false });
  const ancestors: Attributes[] = [];
  let ownNamespace: string | undefined;
  /** The depth of the element whose content is being skipped. */
  let skippedAt = 0;
  let sinceLastTag = 0;

  function namespaceOf(name: string): string | undefined {
    const declaration = name.includes(':') ? `xmlns:${name.slice(0, name.indexOf(':'))}` : 'xmlns';
    return ancestors.findLast((attributes) => declaration in attributes)?.[declaration];
  }

  parser.on('opentag', ({ name, attributes }) => {
    const depth = ancestors.push(attributes);
    if (depth > MAX_DEPTH) throw notAWorkbook();
    sinceLastTag = 0;
    if (depth === 1) ownNamespace = namespaceOf(name);
    const local = localName(name);
    if (skippedAt > 0 || WRAPPERS.has(local)) return;
    if (local === 'extLst' || namespaceOf(name) !== ownNamespace) skippedAt = depth;
    else handlers.open?.(local, attributes);
  });
  parser.on('closetag', ({ name }) => {
    if (skippedAt === 0) handlers.close?.(localName(name));
    else if (skippedAt === ancestors.length) skippedAt = 0;
    ancestors.pop();
  });
  for (const event of ['text', 'cdata'] as const)
    parser.on(event, (text: string) => skippedAt || handlers.text?.(text));

  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  for await (const chunk of chunks) {
    sinceLastTag += chunk.length;
    if (sinceLastTag > 4 * MAX_ROW_LENGTH) throw notAWorkbook(); // the parser would buffer all of it
    decoder ??= iconv.getDecoder(encodingOf(chunk));
    parser.write(decoder.write(chunk));
    yield;
  }
  parser.close();
}

function encodingOf(head: Buffer): Parameters<typeof iconv.getDecoder>[0] {
  const named = /^<\?xml[^>]*encoding=["'](iso-8859-\d+|windows-\d+)["']/i.exec(head.toString('latin1', 0, 100))?.[1];
  return (declaredEncoding(head, named) ?? 'utf-8') as Parameters<typeof iconv.getDecoder>[0];
}

export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

export function isTrue(value: string | undefined): boolean {
  return value === '1' || value === 'true';
}
