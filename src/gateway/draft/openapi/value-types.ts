// GraphQL types for the values of attributes, parameters and bodies.

import anyAscii from 'any-ascii';
import { fieldNameOf, memberDirective, pascalCase, quoted, reservedNames, SCALARS, uniqueName } from '../names.js';
import type { Notices } from '../notices.js';
import type { Schema } from './schema.js';

/** Nested unions can generate very many types. Beyond these limits, an object is `JSON`. */
const MAX_TYPES = 5_000;
const MAX_DEPTH = 30;

export function withDescription(description: string | undefined, definition: string): string {
  return description ? `${quoted(description)} ${definition}` : definition;
}

/** `IN_PROGRESS`, for `inProgress` or `in-progress`. */
export function constantCase(value: string): string {
  const words = anyAscii(value)
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .match(/[a-z\d]+/gi) ?? ['EMPTY'];
  return words.join('_').toUpperCase().replace(/^\d/, '_$&');
}

/** Read-only in an input, write-only in an output, or a member of the `openapi` extension and not of the resource. */
function isHidden(member: string, schema: Schema, isInput: boolean): boolean {
  return schema.keyword(isInput ? 'readOnly' : 'writeOnly') === true || member.startsWith('openapi:');
}

export class ValueTypes {
  readonly taken = reservedNames().add('BigInt');
  readonly definitions = new Set<string>();
  private readonly names = new Map<string, string>();
  /** The types whose fields are being written. */
  private readonly unfinished = new Set<string>();

  constructor(readonly notices: Notices) {}

  /** `hint` names the type if the description does not. */
  typeOf(schema: Schema, hint: string, isInput: boolean, depth = 0): string {
    const { kind, values } = schema;
    if (kind === 'array' && depth < MAX_DEPTH)
      return `[${this.typeOf(schema.items, hint, isInput, depth + 1)}${isInput && !schema.items.isNullable ? '!' : ''}]`;
    if (kind === 'object' && !schema.isOpen) return this.objectOf(schema, hint, isInput, depth);
    if (kind === 'integer') return this.integerOf(schema, isInput);
    const isEnum = kind === 'string' && values?.length && values.every((value) => typeof value === 'string');
    return isEnum ? this.enumOf(schema.name ?? hint, values, constantCase) : (SCALARS.get(kind) ?? 'JSON');
  }

  /** Adds `!` if the value is required. */
  inputTypeOf(schema: Schema, hint: string, isRequired: boolean, depth = 0): string {
    const type = this.typeOf(schema, hint, true, depth);
    // An input cannot require itself.
    const isOptional = schema.isNullable || schema.keyword('default') !== undefined || this.unfinished.has(type);
    return isRequired && !isOptional ? `${type}!` : type;
  }

  enumOf(hint: string, values: readonly string[], nameOf: (value: string) => string): string {
    return this.once(`enum ${hint} ${JSON.stringify(values)}`, hint, (name) => {
      const taken = new Set<string>();
      const lines = values.map((value) => {
        const valueName = uniqueName(nameOf(value), taken);
        return valueName + memberDirective(valueName, value);
      });
      return `enum ${name} { ${lines.join('\n')} }`;
    });
  }

  /** Defines a type under an unused name, unless one with this key already exists. */
  once(key: string, hint: string, define: (name: string) => string): string {
    const known = this.names.get(key);
    if (known) return known;
    const name = uniqueName(pascalCase(hint), this.taken);
    this.names.set(key, name);
    this.unfinished.add(name);
    this.definitions.add(define(name));
    this.unfinished.delete(name);
    return name;
  }

  fieldsOf(
    owner: Schema | ReadonlyMap<string, Schema>,
    hint: string,
    isInput: boolean,
    taken: Set<string>,
    depth = 0,
  ): string[] {
    const properties = 'properties' in owner ? owner.properties : owner;
    return [...properties].flatMap(([member, schema]) => {
      if (isHidden(member, schema, isInput)) return [];
      const name = fieldNameOf(member, taken);
      const inner = hint + pascalCase(member);
      const isRequired = 'requires' in owner && owner.requires(member);
      const type = isInput
        ? this.inputTypeOf(schema, inner, isRequired, depth)
        : this.typeOf(schema, inner, false, depth);
      const deprecation = schema.keyword('deprecated') === true && !type.endsWith('!') ? ' @deprecated' : '';
      return withDescription(schema.description, `${name}: ${type}${memberDirective(name, member)}${deprecation}`);
    });
  }

  /** A union of objects becomes one type with all their fields. */
  private objectOf(schema: Schema, hint: string, isInput: boolean, depth: number): string {
    const key = `${isInput} ${schema.key}`;
    if ([...schema.properties].every(([member, each]) => isHidden(member, each, isInput))) return 'JSON';
    if (!this.names.has(key) && (this.names.size >= MAX_TYPES || depth >= MAX_DEPTH)) {
      this.notices.add(
        'The description has too many types, or too deep ones, so some objects are JSON. Give them types yourself if you need them.',
      );
      return 'JSON';
    }
    const base = pascalCase(schema.name ?? hint);
    return this.once(key, isInput ? base.replace(/(Input)?$/, 'Input') : base, (name) => {
      const fields = this.fieldsOf(schema, base, isInput, new Set(), depth + 1);
      return `${isInput ? 'input' : 'type'} ${name} { ${fields.join('\n')} }`;
    });
  }

  private integerOf(schema: Schema, isInput: boolean): string {
    const isLarge = ['maximum', 'example', 'default'].some((name) => Math.abs(Number(schema.keyword(name))) >= 2 ** 31);
    const format = String(schema.keyword('format'));
    if (!isLarge && !/64/.test(format) && !/64.bit/.test(schema.description ?? '')) {
      if (!isInput && !/32/.test(format) && schema.keyword('maximum') === undefined)
        this.notices.add(
          'An integer with no format is an Int, which is an error past 2,147,483,647. If one can be larger, make it a Float, or a String past 2^53.',
        );
      return 'Int';
    }
    this.definitions.add(
      '"A whole number that an Int may not hold. Past 2^53 it is given as text, so that it stays exact." scalar BigInt',
    );
    return 'BigInt';
  }
}
