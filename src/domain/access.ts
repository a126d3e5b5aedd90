// Roles, and the check that a caller has one.

import { TeamsheetError } from './errors.js';

/** Each role can do all that the one before it can. */
export const ROLES = ['none', 'reader', 'editor', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export interface Caller {
  /** The same for every request made with one credential. Undefined for an anonymous caller. */
  readonly id?: string;
  readonly role: Role;
  /** When the credential expires, in milliseconds since 1970. */
  readonly expiresAt?: number;
}

export function assertRole(caller: Caller, least: Role): void {
  if (caller.expiresAt !== undefined && caller.expiresAt <= Date.now()) {
    throw new TeamsheetError('UNAUTHENTICATED', 'The token has expired');
  }
  if (ROLES.indexOf(caller.role) >= ROLES.indexOf(least)) return;
  throw caller.id === undefined
    ? new TeamsheetError('UNAUTHENTICATED', `This needs the ${least} role. Send a token as "Authorization: Bearer …"`)
    : new TeamsheetError('FORBIDDEN', `This needs the ${least} role, and the token's role is ${caller.role}`);
}
