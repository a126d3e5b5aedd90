// The adapter's framework-independent request and reply, and JSON:API's media type.

export const MEDIA_TYPE = 'application/vnd.api+json';
export const ATOMIC_EXTENSION = 'https://jsonapi.org/ext/atomic';
export const ATOMIC_MEDIA_TYPE = `${MEDIA_TYPE}; ext="${ATOMIC_EXTENSION}"`;
export const CURSOR_PROFILE = 'https://jsonapi.org/profiles/ethanresnick/cursor-pagination';
export const JSONAPI_OBJECT = { version: '1.1' };

export interface ApiRequest {
  readonly method: string;
  /** The prefix of every link, without a trailing slash. */
  readonly baseUrl: string;
  /** Relative to `baseUrl`, and still percent-encoded. */
  readonly path: string;
  /** Without its question mark. */
  readonly query: string;
  header(lowerCaseName: string): string | undefined;
  /** Parses the body. A missing body throws an error whose `extensions.code` is `BAD_REQUEST`. */
  json(): unknown;
}

export interface ApiReply {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly body?: string | Buffer;
}

export function documentReply(status: number, body: string | Buffer, contentType = MEDIA_TYPE): ApiReply {
  return { status, headers: { 'content-type': contentType, vary: 'Accept' }, body };
}

export function emptyReply(status: number, headers: Readonly<Record<string, string>> = {}): ApiReply {
  return { status, headers: { vary: 'Accept', ...headers } };
}
