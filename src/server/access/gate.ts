import { timingSafeEqual } from 'node:crypto';
import type { Caller } from '../../domain/access.js';
import { TeamsheetError } from '../../domain/errors.js';
import type { AccessConfig } from '../config.js';
import { jwtVerifier } from './jwt.js';
import { rateLimiter } from './rate-limit.js';

/** A token's length and bytes in a fixed-size buffer, so that comparing two takes constant time. */
function padded(token: string, size: number): Buffer {
  const bytes = Buffer.alloc(4 + size);
  bytes.writeUInt32BE(Buffer.byteLength(token));
  bytes.write(token, 4);
  return bytes;
}

/** Authenticates and rate-limits callers. The schema authorises them. */
export class Gate {
  private readonly tokens: readonly { readonly bytes: Buffer; readonly caller: Caller }[];
  private readonly tokenSize: number;
  private readonly anonymous: Caller;
  private readonly verifyJwt: ((token: string) => Promise<Caller>) | undefined;
  private readonly limit: (key: string) => void;

  constructor({ tokens, jwt, anonymousRole, rateLimit }: AccessConfig) {
    this.tokenSize = Math.max(0, ...[...tokens.values()].map((token) => Buffer.byteLength(token)));
    this.tokens = [...tokens].map(([role, token]) => ({
      bytes: padded(token, this.tokenSize),
      caller: { id: `token ${role}`, role },
    }));
    this.anonymous = { role: anonymousRole };
    this.verifyJwt = jwt && jwtVerifier(jwt);
    this.limit = rateLimiter(rateLimit);
  }

  /** An invalid credential is rejected, never treated as anonymous. */
  async admit(authorization: string | undefined, address: string): Promise<Caller> {
    let caller: Caller | undefined;
    try {
      caller = authorization ? await this.authenticate(authorization) : this.anonymous;
      return caller;
    } finally {
      this.count(caller, address);
    }
  }

  count(caller: Caller | undefined, address: string): void {
    this.limit(caller?.id ?? `address ${address}`);
  }

  private authenticate(authorization: string): Caller | Promise<Caller> {
    const token = /^Bearer +(\S+) *$/i.exec(authorization)?.[1];
    if (!token) throw new TeamsheetError('UNAUTHENTICATED', 'The Authorization header must read "Bearer TOKEN"');
    const presented = padded(token, this.tokenSize);
    const [known] = this.tokens.filter((each) => timingSafeEqual(each.bytes, presented));
    if (known) return known.caller;
    if (this.verifyJwt) return this.verifyJwt(token);
    throw new TeamsheetError('UNAUTHENTICATED', 'The token is not valid');
  }
}
