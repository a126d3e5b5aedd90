// Conditional requests (RFC 9110, section 13), for ETags of the form `"version-hash"` or `"hash"`.

import { hash } from 'node:crypto';

/** The suffix that a server or proxy adds when it compresses the body, such as `-gzip` or `--br`. */
const CODING = /(?<=[\da-f]{20})(?:[-;+]+(?![\da-f]{20})\w+)+$/;

export interface Conditions {
  readonly ifMatch?: string;
  readonly ifNoneMatch?: string;
}

export interface FailedCondition {
  readonly header: 'If-Match' | 'If-None-Match';
  readonly message: string;
}

export function conditionsOf({ header }: { header(name: string): string | undefined }): Conditions {
  return { ifMatch: header('if-match'), ifNoneMatch: header('if-none-match') };
}

export function hasConditions({ ifMatch, ifNoneMatch }: Conditions): boolean {
  return (ifMatch ?? ifNoneMatch) !== undefined;
}

export function shortHash(content: string | Buffer): string {
  return hash('sha1', content, 'hex').slice(0, 20);
}

/** `"version-hash"` for a document about one resource, and `"hash"` for any other. */
export function etagOf(body: string | Buffer, version?: string): string {
  return `"${version === undefined ? '' : `${version}-`}${shortHash(body)}"`;
}

/** Weak tags match too, as proxies weaken the ETags of responses that they compress. */
function normalise(tag: string): string {
  return tag.replace(/^(W\/)?"|"$/g, '').replace(CODING, '');
}

function versionIn(tag: string): string {
  return normalise(tag).replace(/-[^-]*$/, '');
}

function findTag(header: string | undefined, matches: (tag: string) => boolean): string | undefined {
  return header
    ?.split(',')
    .map((tag) => tag.trim())
    .find((tag) => tag === '*' || matches(tag));
}

/** The ETag for a 304, if the client already has this body. It keeps the client's content-coding suffix. */
export function unchangedTag({ ifNoneMatch }: Conditions, etag: string): string | undefined {
  const tag = findTag(ifNoneMatch, (each) => normalise(each) === normalise(etag));
  return tag === '*' ? etag : tag?.replace(/^W\//, '');
}

export function failedOnRead({ ifMatch }: Conditions, etag: string): FailedCondition | undefined {
  return failedOnResource({ ifMatch }, versionIn(etag));
}

/** Compares versions only, so the tag may come from a response with any `include` or `fields`. */
export function failedOnResource({ ifMatch, ifNoneMatch }: Conditions, version: string): FailedCondition | undefined {
  const isCurrent = (tag: string): boolean => versionIn(tag) === version;
  if (ifMatch !== undefined && !findTag(ifMatch, isCurrent))
    return { header: 'If-Match', message: `The resource has changed since that ETag: its version is now ${version}` };
  if (!findTag(ifNoneMatch, isCurrent)) return undefined;
  return {
    header: 'If-None-Match',
    message: `If-None-Match does not hold: the resource exists, with the version ${version}`,
  };
}

/** For a write to a URL that is not one resource. A collection always exists, and a command URL never does. */
export function failedWithoutVersion(
  { ifMatch, ifNoneMatch }: Conditions,
  isCollection: boolean,
): FailedCondition | undefined {
  if (ifMatch !== undefined && ifMatch !== '*')
    return { header: 'If-Match', message: 'If-Match can only guard a write to one resource' };
  if (ifNoneMatch === undefined || !isCollection) return undefined;
  return {
    header: 'If-None-Match',
    message:
      'If-None-Match cannot guard a write to a collection, which always exists. To create once, send an Idempotency-Key.',
  };
}
