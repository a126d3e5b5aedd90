// Holds each operation to its caller's role, before any plugin of the user's can answer it, and gives it its own request
// context. What a caller may do beyond reading is checked with each field.

import { assertRole } from '../../../domain/access.js';
import { linkTo, requestContextOf } from '../../../graphql/user-context.js';
import { type ServerPlugin, TRANSPORT } from '../../graphql/context.js';

export function useAccess(): ServerPlugin {
  return {
    onParams({ context }) {
      const request = requestContextOf(context);
      assertRole(request.caller, 'reader');
      const { batch } = context[TRANSPORT];
      if (!batch) return;
      const key = request.idempotencyKey;
      const idempotencyKey = key && batch.index > 0 ? { ...key, id: `${key.id} ${batch.index}` } : key;
      Object.assign(context, linkTo(request.with({ batchBudget: batch.budget, idempotencyKey })));
    },
  };
}
