// Runs the built-in GraphQL operations behind `/api`, the export and the commands.

import { setImmediate } from 'node:timers/promises';
import { type DocumentNode, type ExecutionResult, execute, GRAPHQL_MAX_INT, parse } from 'graphql';
import { LIMITS } from '../domain/limits.js';
import type { Requirement } from '../domain/selection/request.js';
import type { Sport } from '../domain/sport/sport.js';
import type { Variables } from './compile.js';
import type { RequestContext } from './context.js';
import { documentCache } from './documents.js';
import { causeOf, presentResult } from './errors.js';
import { assertValid, operationIn } from './operations.js';
import { errorResult, runAttempt } from './run.js';
import { inOperationSpan, nameSpan } from './spans.js';
import { contextValueOf } from './user-context.js';

/** A value that depends on the sport is a function, as a retry may run under a new sport. */
type BySport<Value> = Value | ((sport: Sport) => Value);

/** Runs a built-in query or mutation as the caller, and throws its first error. */
export type RunOperation = <Data>(operation: BySport<string>, variables: BySport<Variables>) => Promise<Data>;

function valueFor<Value>(sport: Sport, value: BySport<Value>): Value {
  return typeof value === 'function' ? (value as (sport: Sport) => Value)(sport) : value;
}

const documents = documentCache();

function documentOf(query: string): DocumentNode {
  const document = documents.get(query) ?? parse(query);
  documents.set(query, document);
  return document;
}

/** Each operation has its own deadline: a route runs one, or else one for each page of a stream. */
export function operationRunner(context: RequestContext): RunOperation {
  return async (query, variables) => {
    const result = await inOperationSpan((span) =>
      context.with({ deadline: context.deadline.restarted() }).withRetries(async (attempt) => {
        const { sport } = attempt.view;
        const document = documentOf(valueFor(sport, query));
        nameSpan(span, operationIn(document));
        return runAttempt({ document, variableValues: valueFor(sport, variables) }, attempt).catch(errorResult);
      }),
    );
    return dataOf(presentResult(result, context.report));
  };
}

/** Runs several operations as one transaction. */
export function runInTransaction<Result>(
  context: RequestContext,
  work: (run: RunOperation) => Promise<Result>,
): Promise<Result> {
  return context.withRetries((attempt) => attempt.transact((writing) => work(runnerWithin(writing))));
}

/** Runs operations inside an open transaction. */
function runnerWithin(context: RequestContext): RunOperation {
  const { sport } = context.view;
  return async (query, variables) => {
    const [document, variableValues] = [documentOf(valueFor(sport, query)), valueFor(sport, variables)];
    const schema = context.schemaFor(sport);
    assertValid(schema, document);
    const result = await inOperationSpan(async (span) => {
      nameSpan(span, operationIn(document));
      return execute({ schema, document, contextValue: contextValueOf(context), variableValues });
    });
    return dataOf(result);
  };
}

function dataOf<Data>({ data, errors }: ExecutionResult): Data {
  if (errors?.[0]) throw causeOf(errors[0]);
  return data as Data;
}

/**
 * Pages through all players by id. The first page is read before this resolves, while an error can still set the
 * status.
 */
export async function allPlayers<Node>(
  runOperation: RunOperation,
  fieldsIn: (sport: Sport) => string,
): Promise<AsyncIterable<readonly Node[]>> {
  // With many skills, a full page of players would be more objects than a response may hold.
  const sizeIn = ({ skills }: Sport): number =>
    Math.min(LIMITS.pageSize, Math.floor(LIMITS.objects / (skills.length + 3)));
  const query = (sport: Sport): string => `query ($after: String) {
    players(first: ${sizeIn(sport)}, after: $after) { nodes { ${fieldsIn(sport)} } pageInfo { hasNextPage endCursor } }
  }`;
  type Page = { nodes: Node[]; pageInfo: { hasNextPage: boolean; endCursor: string } };
  const read = async (after: string | null) => (await runOperation<{ players: Page }>(query, { after })).players;

  let page = await read(null);
  return (async function* () {
    while (page.nodes.length > 0) {
      yield page.nodes;
      if (!page.pageInfo.hasNextPage) return;
      await setImmediate(); // SQLite reads synchronously, which would starve other requests
      page = await read(page.pageInfo.endCursor);
    }
  })();
}

/** Requirements as GraphQL variables. No roster has more players than an `Int` can count. */
export function requirementVariables(requirements: readonly Requirement[]): object[] {
  return requirements.map(({ position, mainSkill, numberOfPlayers }) => ({
    position: position.toUpperCase(),
    mainSkill: mainSkill.toUpperCase(),
    numberOfPlayers: Math.min(numberOfPlayers, GRAPHQL_MAX_INT),
  }));
}
