// Generates GraphQL names from upstream names, and the directives that map them back. Both drafts use it.

import anyAscii from 'any-ascii';
import { concatAST, type DocumentNode, print, specifiedScalarTypes } from 'graphql';
import pluralize from 'pluralize';
import { defaultItemPath, defaultRoots } from '../model/resources.js';
import { DEFINITIONS } from '../sdl/definitions.js';
import { nameOf } from '../sdl/names.js';

/** The GraphQL scalar for each JSON type. */
export const SCALARS = new Map(Object.entries({ string: 'String', number: 'Float', boolean: 'Boolean' }));

export function reservedNames(): Set<string> {
  const types = DEFINITIONS.definitions.map(nameOf).filter((name) => /^[A-Z]/.test(name));
  return new Set(['Query', 'Mutation', 'Subscription', ...specifiedScalarTypes.map(({ name }) => name), ...types]);
}

export function pascalCase(text: string): string {
  const name = (anyAscii(text).match(/[a-z\d]+/gi) ?? ['Member'])
    .map((word) => word[0]?.toUpperCase() + word.slice(1))
    .join('');
  return name.replace(/^\d/, '_$&');
}

export function camelCase(text: string): string {
  return /^[a-z][a-zA-Z\d]*$/.test(text) ? text : defaultRoots(pascalCase(text)).one;
}

/** Reserves and returns the name, adding a numeric suffix if it or a derived name is taken. */
export function uniqueName(name: string, taken: Set<string>, withDerived = (each: string): string[] => [each]): string {
  let candidate = name;
  for (let number = 2; withDerived(candidate).some((each) => taken.has(each)); number++) candidate = name + number;
  for (const each of withDerived(candidate)) taken.add(each);
  return candidate;
}

/** Reserves a type name, along with the names of its connection and edge. */
export function nodeTypeName(name: string, taken: Set<string>, more = (_name: string): string[] => []): string {
  return uniqueName(name, taken, (each) => [each, `${each}Connection`, `${each}Edge`, ...more(each)]);
}

export function singularTypeName(type: string): string {
  const name = pascalCase(pluralize.singular(type));
  return reservedNames().has(name) ? `${name}Resource` : name;
}

/** Also reserves the names of the type's default root fields and inputs. */
export function resourceTypeName(type: string, taken: Set<string>): string {
  const more = (name: string): string[] => [
    `Create${name}Input`,
    `Update${name}Input`,
    ...Object.values(defaultRoots(name)),
  ];
  return nodeTypeName(singularTypeName(type), taken, more);
}

/** JSON:API forbids an attribute named `id`, but servers have them. */
export function fieldNameOf(member: string, taken: Set<string>): string {
  return uniqueName(member === 'id' && taken.has('id') ? 'idAttribute' : camelCase(member), taken);
}

/** A GraphQL string literal, which cannot contain a lone surrogate. */
export function quoted(text: string): string {
  return JSON.stringify(Buffer.from(text).toString());
}

/** Omits undefined arguments. Those listed in `enums` are not quoted. */
export function directive(name: string, values: object, enums: readonly string[] = []): string {
  const args = Object.entries(values).flatMap(([key, value]: [string, unknown]) => {
    if (value === undefined) return [];
    return `${key}: ${enums.includes(key) ? value : typeof value === 'string' ? quoted(value) : JSON.stringify(value)}`;
  });
  return ` @${name}${args.length > 0 ? `(${args.join(', ')})` : ''}`;
}

export function memberDirective(field: string, member: string): string {
  return field === member ? '' : directive('member', { name: member });
}

interface ResourceSettings {
  /** Undefined if it has no collection. */
  readonly collection: string | undefined;
  readonly item: string | undefined;
  readonly isReadById: boolean;
  readonly refuses?: readonly string[];
}

/** Omits arguments that have their default values. */
export function resourceDirective(
  type: string,
  { collection, item, isReadById, refuses = [] }: ResourceSettings,
): string {
  return directive('resource', {
    type,
    path: collection === encodeURIComponent(type) ? undefined : collection,
    item: item === defaultItemPath(type, collection) ? undefined : item,
    listed: collection === undefined ? false : undefined,
    byId: isReadById ? undefined : false,
    refuses: refuses.length > 0 ? refuses : undefined,
  });
}

export function aboutFields(taken: Set<string>, hasRelationships: boolean): string[] {
  const fields = [
    ['meta', 'JSON', 'META'],
    ['notSent', '[String!]!', 'NOT_SENT'],
    ...(hasRelationships ? [['omitted', '[JSON!]', 'OMITTED']] : []),
  ];
  return fields.map(([name = '', type, its]) => `${uniqueName(name, taken)}: ${type} @about(its: ${its})`);
}

/** Includes all of the gateway's definitions, so that other tools can still parse the file after an edit uses another. */
export function printDraft(document: DocumentNode): string {
  const own = document.definitions.filter((each) => !DEFINITIONS.definitions.includes(each));
  return print(concatAST([{ ...document, definitions: own }, DEFINITIONS]));
}
