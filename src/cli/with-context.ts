// Runs a command that calls resolvers. It is apart from `withStore`, so that the other commands need not load GraphQL.

import { RequestContext } from '../graphql/context.js';
import { builtInSchemaFor } from '../graphql/schema-cache.js';
import { readSolveTimeout } from '../server/roster/config.js';
import { type StoreOptions, withStore } from './with-store.js';

/** Anyone who can open the database is an admin. */
export function withContext(options: StoreOptions, work: (context: RequestContext) => Promise<void>): Promise<void> {
  return withStore(options, (store) =>
    work(
      new RequestContext({
        store,
        schemaFor: builtInSchemaFor,
        deadline: store.deadline(),
        solveTimeoutMs: readSolveTimeout(options.env ?? process.env),
        caller: { id: 'command line', role: 'admin' },
        report: (error) => console.error(String(error)),
      }),
    ),
  );
}
