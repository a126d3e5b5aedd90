// Access control. With `--guard`, the gateway uses the roster's roles, tokens, JWTs and rate limit. Without it, the
// upstreams authenticate callers, and only the metrics are protected.

import { getOperationAST } from 'graphql';
import { assertRole, type Caller, type Role } from '../../domain/access.js';
import { Gate } from '../access/gate.js';
import { clientAddress } from '../access/hosts.js';
import type { GatewayConfig } from '../config.js';
import { RequestFault, type ServerContext, type ServerPlugin, TRANSPORT } from '../graphql/context.js';
import { HttpError } from '../http.js';
import type { HttpRequest } from '../request.js';

/** A symbol, so that no plugin can change the role by adding a `caller` to the context. */
const CALLER = Symbol('caller');

type GuardedContext = ServerContext & { readonly [CALLER]?: Caller };

export interface Guard {
  /** Throws unless the caller may query. Returns the context properties that identify the caller. */
  admit(request: HttpRequest): Promise<object> | undefined;
  /** Counts each operation of a batch after the first against the rate limit. */
  countRequest(context: GuardedContext): void;
  /** Requires the `editor` role for mutations. */
  readonly plugin: ServerPlugin;
  assertAdmin(request: HttpRequest): Promise<void>;
}

export function guardOf(config: GatewayConfig): Guard {
  if (!config.guard) return { admit: () => undefined, countRequest() {}, plugin: {}, assertAdmin: adminCheck(config) };
  const gate = new Gate(config.guard);
  async function callerWith(role: Role, request: HttpRequest): Promise<Caller> {
    const caller = await gate.admit(request.header('authorization'), clientAddress(request, config));
    assertRole(caller, role);
    return caller;
  }
  return {
    admit: (request) => callerWith('reader', request).then((caller) => ({ [CALLER]: caller, caller: { ...caller } })),
    countRequest: (context) => gate.count(context[CALLER], clientAddress(context[TRANSPORT].http, config)),
    plugin: {
      onExecute({ args: { document, operationName }, context }) {
        if (getOperationAST(document, operationName)?.operation !== 'mutation') return;
        try {
          assertRole((context as GuardedContext)[CALLER] ?? { role: 'none' }, 'editor');
        } catch (error) {
          throw new RequestFault(error);
        }
      },
    },
    assertAdmin: async (request) => void (await callerWith('admin', request)),
  };
}

/** Only this machine can reach a local gateway. An exposed one requires `ADMIN_TOKEN` for its metrics. */
function adminCheck({ exposed, adminToken }: GatewayConfig): Guard['assertAdmin'] {
  const tokens = new Map<Role, string>(adminToken ? [['admin', adminToken]] : []);
  const gate = new Gate({ tokens, jwt: undefined, anonymousRole: 'none', rateLimit: 0 });
  return async ({ header }) => {
    if (!exposed) return;
    if (!adminToken)
      throw new HttpError(403, 'FORBIDDEN', 'An exposed gateway serves its metrics only if ADMIN_TOKEN is set.');
    assertRole(await gate.admit(header('authorization'), ''), 'admin');
  };
}
