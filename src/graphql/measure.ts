// Measures a query before it is validated, and rejects one that is too large.

import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  GraphQLError,
  Kind,
  Lexer,
  parse,
  type SelectionSetNode,
  Source,
  TokenKind,
} from 'graphql';
import { overLimit, TeamsheetError } from '../domain/errors.js';
import { LIMITS } from '../domain/limits.js';
import { memoized } from '../domain/memoized.js';

/** An alias can repeat a long value or a load, so it weighs as several fields. */
const ALIAS_WEIGHT = 10;
/** Introspection is not counted as it runs, so its aliases weigh more still. */
const INTROSPECTION_ALIAS_WEIGHT = 50;
const INTROSPECTION_DEPTH = 30;
const INTROSPECTION_FIELDS = 1_000;

export interface Measure {
  /** With fragments expanded. */
  readonly fields: number;
  readonly aliases: number;
  /** The most objects that its response may hold: fewer than usual if it selects very many fields of each. */
  readonly maxObjects: number;
}

/** Throws a `GraphQLError` that has a code. */
export function parseWithinLimits(query: string): DocumentNode {
  return withCode(() => {
    assertParsable(query);
    return parse(query);
  });
}

/** Measures a document once. It throws a `GraphQLError` that has a code. */
export const measureOf = memoized((document: DocumentNode) => withCode(() => measure(document)));

function withCode<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof GraphQLError) error.extensions.code = 'GRAPHQL_PARSE_FAILED';
    throw error instanceof TeamsheetError
      ? new GraphQLError(error.message, { extensions: { ...error.extensions } })
      : error;
  }
}

/**
 * Rejects a document that is too large with its fragments expanded, as soon as any count exceeds its limit. It must run
 * before validation, which is quadratic in a field's repeats.
 */
export function measure(document: DocumentNode): Measure {
  const definitions = document.definitions.filter((each) => each.kind === Kind.FRAGMENT_DEFINITION);
  if (definitions.length > LIMITS.queryFragments) throw overLimit('fragments in a query', LIMITS.queryFragments);
  const fragments = new Map(definitions.map((each) => [each.name.value, each]));
  const unreached = new Set<FragmentDefinitionNode>(definitions);

  const fields = counter('fields in a query', LIMITS.queryFields);
  const aliases = counter('aliases in a query', LIMITS.queryAliases);
  const pairs = counter('pairs of repeated fields in a query', LIMITS.repeatedFieldPairs);
  const introspected = counter('fields of introspection in a query', INTROSPECTION_FIELDS);
  let widest = 1;

  /** Collects one object's fields by response key, as execution does. */
  function collect(
    set: SelectionSetNode,
    byName: Map<string, FieldNode[]>,
    spread: Set<string>,
    nesting: number,
  ): void {
    if (nesting > LIMITS.queryDepth) throw overLimit('levels of fragments in a query', LIMITS.queryDepth);
    for (const selection of set.selections) {
      fields(1);
      if (selection.kind === Kind.FIELD) {
        const name = (selection.alias ?? selection.name).value;
        const repeats = byName.get(name) ?? [];
        pairs(repeats.length);
        byName.set(name, [...repeats, selection]);
      } else if (selection.kind === Kind.INLINE_FRAGMENT) {
        collect(selection.selectionSet, byName, spread, nesting + 1);
      } else {
        const fragment = fragments.get(selection.name.value);
        if (!fragment || spread.has(fragment.name.value)) continue;
        unreached.delete(fragment);
        collect(fragment.selectionSet, byName, spread.add(fragment.name.value), nesting + 1);
      }
    }
  }

  function walk(sets: readonly SelectionSetNode[], depth: number, inIntrospection: boolean): void {
    const deepest = inIntrospection ? INTROSPECTION_DEPTH : LIMITS.queryDepth;
    if (depth > deepest) throw overLimit('levels of depth in a query', deepest);
    const byName = new Map<string, FieldNode[]>();
    for (const set of sets) collect(set, byName, new Set(), 0);

    let width = 0;
    for (const [name, nodes] of byName) {
      const isAlias = nodes.some((node) => node.name.value !== name);
      const isIntrospection = inIntrospection || nodes.some((node) => /^__(schema|type)$/.test(node.name.value));
      if (isAlias && name.length > LIMITS.aliasLength) throw overLimit('characters in an alias', LIMITS.aliasLength);
      if (isAlias) aliases(isIntrospection ? INTROSPECTION_ALIAS_WEIGHT : 1);
      if (isIntrospection) introspected(1);
      width += isAlias ? ALIAS_WEIGHT : 1;
      const inner = nodes.flatMap((node) => node.selectionSet ?? []);
      if (inner.length > 0) walk(inner, depth + 1, isIntrospection);
    }
    if (depth > 1) widest = Math.max(widest, width);
  }

  for (const each of document.definitions)
    if (each.kind === Kind.OPERATION_DEFINITION) walk([each.selectionSet], 1, false);
  for (const fragment of unreached) walk([fragment.selectionSet], 1, false);
  return {
    fields: fields(0),
    aliases: aliases(0),
    maxObjects: Math.min(LIMITS.objects, Math.floor(LIMITS.fieldValues / widest)),
  };
}

/** The parser and the validator recurse, so nesting is counted first, token by token. */
function assertParsable(query: string): void {
  const lexer = new Lexer(new Source(query));
  let depth = 0;
  for (let count = 0; lexer.advance().kind !== TokenKind.EOF; count++) {
    const { kind } = lexer.token;
    if (kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) depth++;
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) depth--;
    if (depth > LIMITS.jsonDepth) throw overLimit('levels of depth in a query', LIMITS.queryDepth);
    if (count === LIMITS.queryTokens) throw overLimit('tokens in a query', LIMITS.queryTokens);
  }
}

/** Adds to a count and returns it, or throws once it is past the limit. */
function counter(what: string, limit: number): (more: number) => number {
  let count = 0;
  return (more) => {
    count += more;
    if (count > limit) throw overLimit(what, limit);
    return count;
  };
}
