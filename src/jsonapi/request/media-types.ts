// Checks `Accept` and `Content-Type` (JSON:API 1.1, "Content Negotiation").

import { apiError } from '../errors.js';
import { type ApiRequest, ATOMIC_EXTENSION, ATOMIC_MEDIA_TYPE, CURSOR_PROFILE, MEDIA_TYPE } from '../http.js';
import { quote } from '../suggest.js';

interface MediaType {
  readonly name: string;
  readonly parameters: ReadonlyMap<string, string>;
}

/** Splits at separators outside quotes. The usual parsers throw on an unquoted URI in a parameter, which clients send. */
function split(text: string, separator: ',' | ';'): string[] {
  return text.match(separator === ',' ? /(?:"[^"]*"|[^,])+/g : /(?:"[^"]*"|[^;])+/g) ?? [];
}

function parseMediaType(text: string): MediaType {
  const [name = '', ...parameters] = split(text, ';').map((part) => part.trim());
  const pairs = parameters.filter(Boolean).map((parameter): [string, string] => {
    const [key = '', ...value] = parameter.split('=');
    return [key.trim().toLowerCase(), value.join('=').trim().replace(/^"|"$/g, '')];
  });
  return { name: name.toLowerCase(), parameters: new Map(pairs) };
}

function urisIn({ parameters }: MediaType, name: 'ext' | 'profile'): string[] {
  return parameters.get(name)?.split(' ').filter(Boolean) ?? [];
}

/** Explains why this instance of the JSON:API media type is unsupported, if it is. */
function whyUnsupported(type: MediaType, alsoAllowed?: string): string | undefined {
  const disallowed = [...type.parameters.keys()].find(
    (name) => name !== 'ext' && name !== 'profile' && name !== alsoAllowed,
  );
  if (disallowed !== undefined)
    return `JSON:API allows only the media type parameters ext and profile, not "${quote(disallowed)}"`;
  const extension = urisIn(type, 'ext').find((uri) => uri !== ATOMIC_EXTENSION);
  return extension && `The extension ${quote(extension)} is not supported`;
}

/** Applies the specification's "Server Responsibilities", and returns whether the client asks for cursors. */
export function negotiate(request: ApiRequest): { readonly wantsCursors: boolean } {
  const contentType = parseMediaType(request.header('content-type') ?? '');
  const reason = contentType.name === MEDIA_TYPE && whyUnsupported(contentType);
  if (reason) throw apiError(415, reason, { header: 'Content-Type' });

  const instances = split(request.header('accept') ?? '', ',')
    .map(parseMediaType)
    .filter(({ name }) => name === MEDIA_TYPE);
  const quality = ({ parameters }: MediaType): number => Number(parameters.get('q') ?? 1);
  const usable = instances.filter((type) => !whyUnsupported(type, 'q') && quality(type) > 0);
  if (instances[0] && usable.length === 0) {
    throw apiError(406, whyUnsupported(instances[0], 'q') ?? `Every answer here is ${MEDIA_TYPE}`, {
      header: 'Accept',
    });
  }
  const best = Math.max(...usable.map(quality));
  const isCursorProfile = (uri: string): boolean =>
    uri.replace(/^http:/, 'https:').replace(/\/$/, '') === CURSOR_PROFILE;
  return {
    wantsCursors: usable.some((type) => quality(type) === best && urisIn(type, 'profile').some(isCursorProfile)),
  };
}

/** A body must have the JSON:API media type, with the atomic extension if and only if it is a batch. */
export function assertDocumentType(request: ApiRequest, atomic: boolean): void {
  const contentType = parseMediaType(request.header('content-type') ?? '');
  if (contentType.name === MEDIA_TYPE && urisIn(contentType, 'ext').includes(ATOMIC_EXTENSION) === atomic) return;
  const expected = atomic ? ATOMIC_MEDIA_TYPE : MEDIA_TYPE;
  throw apiError(415, `Send this body with Content-Type: ${expected}`, { header: 'Content-Type' });
}
