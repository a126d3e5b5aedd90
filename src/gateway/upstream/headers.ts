// The headers that go to the upstream: the gateway's own, which are secret, and those of the caller that it passes on.

import { validateHeaderName, validateHeaderValue } from 'node:http';
import { withParameters } from '../../client/links.js';
import { isObject } from '../../domain/checker.js';
import { memoized } from '../../domain/memoized.js';

export type OwnHeaders = Readonly<Record<string, string | null | undefined>>;

export interface HeaderOptions<Context = never> {
  /** Sent with every request, and never logged or shown. Each replaces the caller's header of that name. */
  readonly headers?: OwnHeaders | ((context: Context) => OwnHeaders | Promise<OwnHeaders>) | undefined;
  /** The caller's headers to pass on, beside `Authorization`. */
  readonly forward?: readonly string[] | undefined;
  /** The `Authorization` header to send. By default it is that of the context's `request` or `req`, or its `authorization`. */
  readonly authorization?: ((context: Context) => string | null | undefined) | undefined;
}

export interface UsualContext {
  readonly request?: {
    readonly headers?: Headers | Readonly<Record<string, string | string[] | undefined>>;
    readonly signal?: AbortSignal;
  };
  readonly req?: UsualContext['request'];
  readonly authorization?: string;
}

/** These describe one connection or one message, so they cannot be given or passed on. */
const RESERVED =
  /^(host|connection|keep-alive|content-length|content-encoding|transfer-encoding|te|trailer|upgrade|expect)$/;
/** With these, a caller could turn a read into a write, or send it to another path. */
const OVERRIDING = /^x-(http-method(-override)?|method-override|(original|rewrite)-url)$/;
const NOT_SECRET = /^(accept|content-type)$/;
/** Hiding a shorter value would garble messages, and would protect nothing. */
const SHORTEST_SECRET = 4;

/** The longest first. An upstream may quote a whole header, or only the token or cookie in it. */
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
    .filter((secret) => secret.length >= SHORTEST_SECRET)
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

  /** A copy of a JSON value, with the gateway's own headers hidden wherever its text has them. */
  redact<Value>(value: Value): Value {
    if (this.secrets.length === 0) return value;
    return JSON.parse(JSON.stringify(value), (_key, each: unknown) => {
      if (typeof each !== 'string' && typeof each !== 'number') return each;
      const hidden = this.secrets.reduce((text, secret) => text.replaceAll(secret, '[hidden]'), String(each));
      return hidden === String(each) ? each : hidden;
    });
  }

  /** Some servers copy a key into their links. A parameter that is needed stays, as it may equal a header by chance. */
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

/** By their names in lower case. No error quotes a value. */
export function checkedHeaders(given: unknown, what = 'headers'): Record<string, string> {
  const all = given instanceof Headers ? Object.fromEntries(given) : (given ?? {});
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
 * Checks the options at once, and gives a function from an operation's context to its headers. Without
 * `passesAuthorization`, that header too goes only where `forward` names it.
 */
export function headersFinder(
  { headers, forward = [], authorization }: HeaderOptions,
  passesAuthorization: boolean,
): (context: unknown) => Promise<RequestHeaders> {
  if (!Array.isArray(forward)) throw new Error('forward must be a list of header names.');
  const names = forward.map((name) => headerName(name, 'forward'));
  const overriding = names.find((name) => OVERRIDING.test(name));
  if (overriding) throw new Error(`forward cannot have ${overriding}, with which a caller could change a request.`);
  const fixed = typeof headers === 'function' ? {} : checkedHeaders(headers);
  if (passesAuthorization) names.push('authorization');

  return async (context) => {
    const usual = context as UsualContext | undefined;
    const given = (usual?.request ?? usual?.req)?.headers ?? {};
    const callers = (name: string): string | null | undefined =>
      typeof given.get === 'function' ? given.get(name) : (given as Record<string, unknown>)[name]?.toString();
    const credential = (): string | null | undefined =>
      authorization ? authorization(context as never) : (usual?.authorization ?? callers('authorization'));
    const forwarded: Record<string, string> = {};
    for (const name of names) {
      const value = name === 'authorization' ? credential() : callers(name);
      if (value) forwarded[name] = value;
    }
    const own = typeof headers === 'function' ? checkedHeaders(await headers(context as never)) : fixed;
    return new RequestHeaders(own, forwarded);
  };
}
