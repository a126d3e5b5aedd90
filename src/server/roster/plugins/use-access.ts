// Requires the reader role before any user plugin can answer an operation, and gives each operation of a batch its own
// request context. Higher roles are checked field by field.

import { assertRole } from '../../../domain/access.js';
import { linkTo, requestContextOf } from '../../../graphql/user-context.js';
import { type ServerPlugin, TRANSPORT } from '../../graphql/context.js';

export function useAccess(): ServerPlugin {
  return {
    onParams({ context }) {
      const requestContext = requestContextOf(context);
      assertRole(requestContext.caller, 'reader');
      const { batch } = context[TRANSPORT];
      if (!batch) return;
      const key = requestContext.idempotencyKey;
      const idempotencyKey = key && batch.index > 0 ? { ...key, id: `${key.id} ${batch.index}` } : key;
      Object.assign(context, linkTo(requestContext.with({ batchBudget: batch.budget, idempotencyKey })));
    },
  };
}
