// Finds the names in an SDL that are unknown or misplaced, so that one start reports them all.

import {
  type ASTNode,
  type DirectiveNode,
  type DocumentNode,
  Kind,
  specifiedDirectives,
  specifiedScalarTypes,
  visit,
} from 'graphql';
import type { Problems } from '../../jsonapi/problems.js';
import { nearest } from '../../jsonapi/suggest.js';

/** Returns an empty string for an unnamed node, such as the schema definition. */
export function nameOf(node: ASTNode): string {
  return ('name' in node && node.name?.value) || '';
}

/** The directive location, such as `OBJECT`, that corresponds to an AST node. */
function locationOf(owner: ASTNode | undefined, parent: ASTNode | undefined): string {
  if (owner?.kind === Kind.FIELD_DEFINITION) return 'FIELD_DEFINITION';
  if (owner?.kind === Kind.INPUT_VALUE_DEFINITION)
    return parent?.kind.startsWith('InputObject') ? 'INPUT_FIELD_DEFINITION' : 'ARGUMENT_DEFINITION';
  return String(owner?.kind)
    .replace(/(Type)?(Definition|Extension)$/, '')
    .replace(/\B[A-Z]/g, '_$&')
    .toUpperCase();
}

/**
 * Reports and removes unknown types, unknown or misplaced directives, and unknown directive arguments. graphql-js would
 * not say where they are, and would not build a schema in which to find further problems.
 */
export function withoutUnknownNames(document: DocumentNode, problems: Problems): DocumentNode {
  const directives = new Map(
    specifiedDirectives.map(({ name, args, locations, isRepeatable }) => [
      name,
      { args: args.map((each) => each.name), locations: locations.map(String), isRepeatable },
    ]),
  );
  const types = new Set(specifiedScalarTypes.map(({ name }) => name));
  for (const each of document.definitions) {
    if (each.kind === Kind.DIRECTIVE_DEFINITION)
      directives.set(nameOf(each), {
        args: each.arguments?.map(nameOf) ?? [],
        locations: each.locations.map(({ value }) => value),
        isRepeatable: each.repeatable,
      });
    else types.add(nameOf(each));
  }
  const ancestors: ASTNode[] = [];
  function report(problem: string): void {
    const place = ancestors.filter(({ kind }) => /(Definition|Extension)$/.test(kind)).map(nameOf);
    problems.add(place.filter(Boolean).join('.') || 'The schema', problem);
  }
  function reportUnknown(what: string, name: string, known: Iterable<string>): void {
    const guess = nearest(name, known);
    report(`has the unknown ${what} "${name}".${guess ? ` Did you mean "${guess}"?` : ''}`);
  }
  function validated(node: DirectiveNode, index: number): DirectiveNode | null {
    const name = nameOf(node);
    const known = directives.get(name);
    const [owner, parent] = ancestors.toReversed();
    const earlier = (owner && 'directives' in owner && owner.directives?.slice(0, index)) || [];
    if (!known) reportUnknown('directive', name, directives.keys());
    else if (!known.locations.includes(locationOf(owner, parent)))
      report(`cannot have @${name}, which goes on ${known.locations.join(' or ')}.`);
    else if (!known.isRepeatable && earlier.map(nameOf).includes(name)) report(`has @${name} twice.`);
    else {
      const unknown = node.arguments?.filter((each) => !known.args.includes(nameOf(each))) ?? [];
      for (const each of unknown) reportUnknown(`argument of @${name}`, nameOf(each), known.args);
      return { ...node, arguments: node.arguments?.filter((each) => !unknown.includes(each)) };
    }
    return null;
  }
  return visit(document, {
    enter: (node) => void ancestors.push(node),
    leave(node, key) {
      ancestors.pop();
      const name = nameOf(node);
      if (node.kind === Kind.NAMED_TYPE && !types.has(name)) {
        reportUnknown('type', name, types);
        return key === 'type' ? { ...node, name: { ...node.name, value: 'JSON' } } : null;
      }
      return node.kind === Kind.DIRECTIVE ? validated(node, Number(key)) : undefined;
    },
  });
}
