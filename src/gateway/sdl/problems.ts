// Collects what is wrong with an SDL, so that one start reports it all.

import { type ASTNode, type DocumentNode, Kind, specifiedDirectives, specifiedScalarTypes, visit } from 'graphql';
import { nearest } from '../../jsonapi/suggest.js';

export class Problems {
  private readonly messages = new Set<string>();

  /** `place` is a type or a field, such as `Book.author`, and `problem` is the rest of the sentence. */
  add(place: unknown, problem: string): void {
    this.messages.add(`${place} ${problem}`);
  }

  /** Undefined if `read` throws, which becomes a problem of the place. */
  attempt<Result>(place: unknown, read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      for (const message of (error as Error).message.split('\n\n')) this.add(place, `is not valid: ${message}`);
      return undefined;
    }
  }

  throwIfAny(): void {
    const all = [...this.messages];
    if (all.length === 1) throw new Error(all[0]);
    if (all.length > 1) throw new Error([`The SDL has ${all.length} problems:`, ...all].join('\n- '));
  }
}

/** Empty for a definition that has none, such as the schema's. */
export function nameOf(node: ASTNode): string {
  return ('name' in node && node.name?.value) || '';
}

/**
 * Reports unknown types, directives and arguments of directives, and takes them out. GraphQL would not say where they
 * are, and would build no schema in which to look for other problems.
 */
export function withoutUnknownNames(document: DocumentNode, problems: Problems): DocumentNode {
  const directives = new Map(specifiedDirectives.map(({ name, args }) => [name, args.map((each) => each.name)]));
  const types = new Set(specifiedScalarTypes.map(({ name }) => name));
  for (const each of document.definitions) {
    if (each.kind === Kind.DIRECTIVE_DEFINITION) directives.set(nameOf(each), each.arguments?.map(nameOf) ?? []);
    else types.add(nameOf(each));
  }
  const trail: ASTNode[] = [];
  function report(what: string, name: string, known: Iterable<string>): void {
    const guess = nearest(name, known);
    const place = trail.filter(({ kind }) => /(Definition|Extension)$/.test(kind)).map(nameOf);
    problems.add(
      place.filter(Boolean).join('.') || 'The schema',
      `has the unknown ${what} "${name}".${guess ? ` Did you mean "${guess}"?` : ''}`,
    );
  }
  return visit(document, {
    enter: (node) => void trail.push(node),
    leave(node, key) {
      trail.pop();
      const name = nameOf(node);
      if (node.kind === Kind.NAMED_TYPE && !types.has(name)) {
        report('type', name, types);
        return key === 'type' ? { ...node, name: { ...node.name, value: 'JSON' } } : null;
      }
      if (node.kind !== Kind.DIRECTIVE) return undefined;
      const known = directives.get(name);
      if (!known) report('directive', name, directives.keys());
      if (!known) return null;
      const unknown = node.arguments?.filter((each) => !known.includes(nameOf(each))) ?? [];
      for (const each of unknown) report(`argument of @${name}`, nameOf(each), known);
      return unknown.length > 0
        ? { ...node, arguments: node.arguments?.filter((each) => !unknown.includes(each)) }
        : undefined;
    },
  });
}
