import { setImmediate as yieldTurn } from 'node:timers/promises';
import { type ExecutionResult, GRAPHQL_MAX_INT } from 'graphql';
import { LIMITS } from '../domain/limits.js';
import type { Requirement } from '../domain/selection/request.js';
import type { Variables } from './compile.js';
import type { Context, Visit } from './context.js';
import { causeOf } from './errors.js';
import type { Operations } from './operations.js';
import { run } from './run.js';

/** Runs one of the product's own queries or mutations as the caller, and throws its first error. */
export type RunFixed = <Data>(operation: string, variables: Variables) => Promise<Data>;

export function fixedRunner(operations: Operations, visit: Visit): RunFixed {
  return async (query, variables) => dataOf((await run(operations, { query, variables }, visit)) as ExecutionResult);
}

/** The same, as one step of a transaction that is open already. */
export async function runWithin<Data>(
  operations: Operations,
  context: Context,
  query: string,
  variables: Variables,
): Promise<Data> {
  return dataOf(await operations.prepare(query).execute(context, variables));
}

function dataOf<Data>({ data, errors }: ExecutionResult): Data {
  if (errors?.[0]) throw causeOf(errors[0]);
  return data as Data;
}

/**
 * Every player by id, a page at a time. The first page is read before this resolves, while an error can still
 * decide the answer.
 */
export async function allPlayers<Node>(runFixed: RunFixed, fields: string): Promise<AsyncIterable<readonly Node[]>> {
  const query = `query ($after: String) {
    players(first: ${LIMITS.pageSize}, after: $after) { nodes { ${fields} } pageInfo { hasNextPage endCursor } }
  }`;
  const read = async (after: string | null) =>
    (
      await runFixed<{ players: { nodes: Node[]; pageInfo: { hasNextPage: boolean; endCursor: string } } }>(query, {
        after,
      })
    ).players;

  let page = await read(null);
  return (async function* () {
    while (page.nodes.length > 0) {
      yield page.nodes;
      if (!page.pageInfo.hasNextPage) return;
      await yieldTurn(); // SQLite never waits, and other requests need their turn
      page = await read(page.pageInfo.endCursor);
    }
  })();
}

/** Requirements as GraphQL spells them. No roster has more players than an `Int` can count. */
export function requirementVariables(requirements: readonly Requirement[]): object[] {
  return requirements.map(({ position, mainSkill, numberOfPlayers }) => ({
    position: position.toUpperCase(),
    mainSkill: mainSkill.toUpperCase(),
    numberOfPlayers: Math.min(numberOfPlayers, GRAPHQL_MAX_INT),
  }));
}
