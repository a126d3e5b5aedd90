/** A parsed filter expression. Positions count characters from 1. */
export type Expression =
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Expression[] }
  | { readonly kind: 'not'; readonly part: Expression }
  | Comparison;

export interface Comparison {
  readonly kind: 'comparison';
  readonly path: string;
  readonly position: number;
  /** The name of the GraphQL filter's operator. */
  readonly operator: string;
  /** The comparison is true if it is true for any of these. */
  readonly values: readonly { readonly text: string; readonly position: number; readonly quoted?: true }[];
}

export class ExpressionError extends Error {
  constructor(
    message: string,
    readonly position: number,
  ) {
    super(message);
  }
}

/** Longer signs first. */
const OPERATORS: readonly (readonly [sign: string, operator: string])[] = [
  ['<=', 'lte'],
  ['>=', 'gte'],
  ['=>', 'gte'],
  ['^$', 'contains'],
  ['<', 'lt'],
  ['>', 'gt'],
  ['^', 'startsWith'],
  ['$', 'endsWith'],
];
const PATH = /[\w.][\w.-]*/y;
const BARE_VALUE = /[^,|()"]+/y;
const QUOTED_VALUE = /"((?:[^"\\]|\\.)*)"/sy;
const SPACE = /\s*/y;

/**
 * Parses by recursive descent:
 *
 *     any   = all { "|" all }
 *     all   = term { "," term }
 *     term  = "(" any ")" | path ":" test
 *     test  = [ "!" | "<>" ] [ sign ] ( value | "(" test { "|" test } ")" )
 */
export function parseExpression(text: string, maxDepth: number): Expression {
  let at = 0;
  let depth = 0;

  function match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (found) at = pattern.lastIndex;
    return found;
  }

  function take(sign: string): boolean {
    match(SPACE);
    const isNext = text.startsWith(sign, at);
    if (isNext) at += sign.length;
    return isNext;
  }

  function fail(expected: string): never {
    const found = at < text.length ? `"${String.fromCodePoint(text.codePointAt(at) ?? 0)}"` : 'the end';
    throw new ExpressionError(`Expected ${expected} but found ${found}.`, at + 1);
  }

  function sequence(kind: 'and' | 'or', part: () => Expression): Expression {
    const parts = [part()];
    while (take(kind === 'and' ? ',' : '|')) parts.push(part());
    return parts.length === 1 && parts[0] ? parts[0] : { kind, parts };
  }

  function bracketed(inner: () => Expression): Expression {
    if (++depth > maxDepth)
      throw new ExpressionError(`Too many levels of nesting in a filter: the limit is ${maxDepth}.`, at);
    const expression = inner();
    if (!take(')')) fail('")"');
    depth--;
    return expression;
  }

  function any(): Expression {
    return sequence('or', () => sequence('and', term));
  }

  function term(): Expression {
    if (take('(')) return bracketed(any);
    const position = at + 1;
    const path = match(PATH)?.[0] ?? fail('a field name');
    if (!take(':')) fail('":"');
    return test({ kind: 'comparison', path, position, operator: 'eq', values: [] });
  }

  function test(outer: Comparison): Expression {
    const isNegated = take('!') || take('<>');
    const comparison = { ...outer, operator: OPERATORS.find(([sign]) => take(sign))?.[1] ?? outer.operator };
    const part = take('(')
      ? bracketed(() => merged(sequence('or', () => test(comparison))))
      : { ...comparison, values: [value()] };
    return isNegated ? { kind: 'not', part } : part;
  }

  function value(): Comparison['values'][number] {
    const position = at + 1;
    if (text[at] === '=') fail('a value, with no "=" before it,');
    if (text[at] !== '"') return { text: match(BARE_VALUE)?.[0].trim() ?? fail('a value'), position };
    const quoted = match(QUOTED_VALUE)?.[1];
    if (quoted === undefined) throw new ExpressionError('This quotation mark is never closed.', position);
    return { text: quoted.replace(/\\(["\\])/g, '$1'), position, quoted: true };
  }

  const expression = any();
  match(SPACE);
  return at < text.length ? fail('"," or "|"') : expression;
}

/** `name:(a|b|c)` is one condition on a list, not three conditions. */
function merged(list: Expression): Expression {
  if (list.kind !== 'or') return list;
  const equalities = list.parts.filter(
    (part): part is Comparison => part.kind === 'comparison' && part.operator === 'eq',
  );
  if (!equalities[0] || equalities.length < list.parts.length) return list;
  return { ...equalities[0], values: equalities.flatMap(({ values }) => values) };
}
