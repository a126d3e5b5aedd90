// Builds upstream request headers from the gateway's own, which are secret, and those forwarded from the caller.

import { validateHeaderName, validateHeaderValue } from 'node:http';
import { withParameters } from '../../client/links.js';
import { isObject } from '../../domain/checker.js';
import { memoized } from '../../domain/memoized.js';

type OwnHeaders = Readonly<Record<string, string | null | undefined>>;

export interface HeaderOptions<Context = never> {
  /** Sent with every request, and never logged or exposed. Each overrides the caller's header of that name. */
  readonly headers?: OwnHeaders | ((context: Context) => OwnHeaders | Promise<OwnHeaders>) | undefined;
  /** The caller's headers to forward, in addition to `Authorization`. */
  readonly forward?: readonly string[] | undefined;
  /** The `Authorization` header to send. Defaults to the context's `authorization`, or that of its `request` or `req`. */
  readonly authorization?: ((context: Context) => string | null | undefined) | undefined;
}

export interface HttpContext {
  readonly request?: {
    readonly headers?: Headers | Readonly<Record<string, string | string[] | undefined>>;
    readonly signal?: AbortSignal;
  };
  readonly req?: HttpContext['request'];
  readonly authorization?: string;
}

/** Hop-by-hop and message framing headers, which cannot be configured or forwarded. */
const RESERVED =
  /^(host|connection|keep-alive|content-length|content-encoding|transfer-encoding|te|trailer|upgrade|expect)$/;
/** With these, a caller could turn a read into a write, or send it to another path. */
const OVERRIDING = /^x-(http-method(-override)?|method-override|(original|rewrite)-url)$/;
const NOT_SECRET = /^(accept|content-type)$/;
/** Redacting a shorter value would garble messages and protect nothing. */
const MIN_SECRET_LENGTH = 4;

/** Sorted longest first. An upstream may echo a whole header, or only the token or cookie in it. */
const secretsIn = memoized((own: Readonly<Record<string, string>>): readonly string[] =>
  Object.entries(own)
    .filter(([name]) => !NOT_SECRET.test(name))
    .flatMap(([, value]) => [
      value,
      ...value.split(/[;,] */).map((part) =>
        part
          .replace(/^\S+ +/, '')
          .replace(/^[^=]+=(?=[^=])/, '')
          .replaceAll('"', ''),
      ),
    ])
    .flatMap((secret) => [secret, encodeURIComponent(secret)])
    .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
    .sort((a, b) => b.length - a.length),
);

export class RequestHeaders {
  readonly values: Readonly<Record<string, string>>;

  constructor(
    private readonly own: Readonly<Record<string, string>>,
    forwarded: Readonly<Record<string, string>>,
  ) {
    this.values = { ...forwarded, ...own };
  }

  private get secrets(): readonly string[] {
    return secretsIn(this.own);
  }

  /** Copies a JSON value, with the values of the gateway's own headers redacted. */
  redact<Value>(value: Value): Value {
    if (this.secrets.length === 0) return value;
    return JSON.parse(JSON.stringify(value), (_key, each: unknown) => {
      if (typeof each !== 'string' && typeof each !== 'number') return each;
      const redacted = this.secrets.reduce((text, secret) => text.replaceAll(secret, '[hidden]'), String(each));
      return redacted === String(each) ? each : redacted;
    });
  }

  /** Some servers copy an API key into their links. A needed parameter is kept, as it may equal a secret by chance. */
  redactLink(link: URL, isNeeded: (name: string) => boolean): URL {
    if (this.secrets.length === 0) return link;
    const isCopied = (name: string): boolean =>
      !isNeeded(name) && link.searchParams.getAll(name).some((value) => this.secrets.includes(value));
    return withParameters(link, [], isCopied);
  }
}

function headerName(name: unknown, what: string): string {
  try {
    validateHeaderName(name as string);
  } catch {
    throw new Error(`${what} has a name that no header can have.`);
  }
  const lowered = String(name).toLowerCase();
  if (RESERVED.test(lowered)) throw new Error(`${what} cannot have ${lowered}, which the gateway sets itself.`);
  return lowered;
}

/** Validates headers and lower-cases their names. No error message quotes a value. */
export function validateHeaders(input: unknown, what = 'headers'): Record<string, string> {
  const all = input instanceof Headers ? Object.fromEntries(input) : (input ?? {});
  if (!isObject(all)) throw new Error(`${what} must be an object of header names and values.`);
  const entries = Object.entries(all).filter(([, value]) => value != null);
  return Object.fromEntries(
    entries.map(([name, value]) => {
      const lowered = headerName(name, what);
      const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '\n';
      try {
        validateHeaderValue(lowered, text);
      } catch {
        throw new Error(`${what} must give ${lowered} as one line of text.`);
      }
      return [lowered, text];
    }),
  );
}

/**
 * Validates the options immediately, and returns a function that builds an operation's headers from its context. Unless
 * `forwardsAuthorization` is set, `Authorization` is forwarded only if `forward` lists it.
 */
export function headersBuilder(
  { headers, forward = [], authorization }: HeaderOptions,
  forwardsAuthorization: boolean,
): (context: unknown) => Promise<RequestHeaders> {
  if (!Array.isArray(forward)) throw new Error('forward must be a list of header names.');
  const names = forward.map((name) => headerName(name, 'forward'));
  const overriding = names.find((name) => OVERRIDING.test(name));
  if (overriding) throw new Error(`forward cannot have ${overriding}, with which a caller could change a request.`);
  const fixed = typeof headers === 'function' ? {} : validateHeaders(headers);
  if (forwardsAuthorization) names.push('authorization');

  return async (context) => {
    const serverContext = context as HttpContext | undefined;
    const input = (serverContext?.request ?? serverContext?.req)?.headers ?? {};
    const callerHeader = (name: string): string | null | undefined =>
      typeof input.get === 'function' ? input.get(name) : (input as Record<string, unknown>)[name]?.toString();
    const credential = (): string | null | undefined =>
      authorization ? authorization(context as never) : (serverContext?.authorization ?? callerHeader('authorization'));
    const forwarded: Record<string, string> = {};
    for (const name of names) {
      const value = name === 'authorization' ? credential() : callerHeader(name);
      if (value) forwarded[name] = value;
    }
    const own = typeof headers === 'function' ? validateHeaders(await headers(context as never)) : fixed;
    return new RequestHeaders(own, forwarded);
  };
}
