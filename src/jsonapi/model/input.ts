// Converts JSON from a document or a URL into GraphQL input values.

import {
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLInputType,
  type GraphQLLeafType,
  type GraphQLSchema,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isRequiredInputField,
  isScalarType,
} from 'graphql';
import type { PointerPath } from '../errors.js';
import { quote, unknownName } from '../suggest.js';
import { directiveOn } from './catalog.js';

export type JsonObject = Readonly<Record<string, unknown>>;

const MAX_ERRORS = 100;
const EXPECTED: Readonly<Record<string, string>> = {
  Int: 'It must be a whole number that fits in 32 bits.',
  Float: 'It must be a number.',
  String: 'It must be text.',
  Boolean: 'It must be true or false.',
  ID: 'It must be an id.',
};

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An object's members, without the @-members that the specification says to ignore. */
export function membersOf(object: JsonObject): [string, unknown][] {
  return Object.entries(object).filter(([name]) => !name.startsWith('@'));
}

/** Parses a JSON:API id, which is always a string, as an argument's type. Returns undefined if it is invalid. */
export function parseId(type: GraphQLInputType, id: string): unknown {
  const named = getNamedType(type);
  const isNumber = named.name === 'Int' || named.name === 'Float';
  try {
    return isLeafType(named) ? named.parseValue(isNumber && String(Number(id)) === id ? Number(id) : id) : undefined;
  } catch {
    return undefined;
  }
}

export function defaultsOf(inputs: readonly GraphQLInputField[]): JsonObject {
  const withDefault = inputs.filter(({ defaultValue }) => defaultValue !== undefined);
  return Object.fromEntries(withDefault.map(({ name, defaultValue }) => [name, defaultValue]));
}

/** The scalar that parses an input object from text, if `@shorthand` names one. */
export function shorthandOf(schema: GraphQLSchema, type: GraphQLInputObjectType): GraphQLLeafType | undefined {
  const scalar = schema.getType(String(directiveOn(schema, type, 'shorthand')?.scalar));
  return isScalarType(scalar) ? scalar : undefined;
}

/**
 * Coerces input values as GraphQL does, but accepts enums in any letter case, preserves member order, and collects
 * every error. An invalid value is returned as undefined.
 */
export class InputReader {
  readonly errors: { readonly path: PointerPath; readonly detail: string }[] = [];

  constructor(readonly schema: GraphQLSchema) {}

  addError(path: PointerPath, detail: string): undefined {
    if (this.errors.length < MAX_ERRORS) this.errors.push({ path, detail });
  }

  read(type: GraphQLInputType, value: unknown, path: PointerPath): unknown {
    if (isNonNullType(type))
      return value === null ? this.invalid(path, value, 'It cannot be null.') : this.read(type.ofType, value, path);
    if (value === null) return null;
    if (isListType(type)) {
      if (!Array.isArray(value)) return this.invalid(path, value, 'It must be an array.');
      return value.map((item, index) => this.read(type.ofType, item, [...path, index]));
    }
    return isInputObjectType(type) ? this.object(type, value, path) : this.leaf(type, value, path);
  }

  /** Fills in the defaults of missing fields, and records an error for each required one. */
  complete(
    fields: readonly GraphQLInputField[],
    input: Record<string, unknown>,
    pathOf: (name: string) => PointerPath,
  ): void {
    for (const field of fields) {
      if (Object.hasOwn(input, field.name)) continue;
      if (field.defaultValue !== undefined) input[field.name] = field.defaultValue;
      else if (this.isRequired(field, fields, input))
        this.addError(pathOf(field.name), `Missing value for ${field.name}.`);
    }
  }

  private isRequired(field: GraphQLInputField, siblings: readonly GraphQLInputField[], input: JsonObject): boolean {
    const other = directiveOn(this.schema, field, 'requiredUnless')?.field;
    if (typeof other !== 'string') return isRequiredInputField(field);
    // The directive has GraphQL's name for the other field, which may have been renamed.
    return !Object.hasOwn(input, siblings.find(({ astNode }) => astNode?.name.value === other)?.name ?? other);
  }

  private object(type: GraphQLInputObjectType, value: unknown, path: PointerPath): unknown {
    const shorthand = typeof value === 'string' && shorthandOf(this.schema, type);
    if (shorthand) return this.leaf(shorthand, value, path);
    if (!isObject(value)) return this.invalid(path, value, 'It must be an object.');

    const fields = type.getFields();
    const input: Record<string, unknown> = {};
    for (const [name, member] of membersOf(value)) {
      const field = fields[name];
      if (field) input[name] = this.read(field.type, member, [...path, name]);
      else this.addError([...path, name], unknownName('member', name, nameAt(path), Object.keys(fields)));
    }
    this.complete(Object.values(fields), input, (name) => [...path, name]);
    return input;
  }

  private leaf(type: GraphQLLeafType, value: unknown, path: PointerPath): unknown {
    if (isEnumType(type)) {
      const words = type.getValues().map(({ name }) => name.toLowerCase());
      const found =
        typeof value === 'string' && (type.getValue(value) ?? type.getValues()[words.indexOf(value.toLowerCase())]);
      return found ? found.value : this.invalid(path, value, `It must be one of ${words.join(', ')}.`);
    }
    try {
      return type.parseValue(value);
    } catch (error) {
      const expected = EXPECTED[type.name];
      return expected ? this.invalid(path, value, expected) : this.addError(path, (error as Error).message);
    }
  }

  private invalid(path: PointerPath, value: unknown, reason: string): undefined {
    return this.addError(path, `Invalid value for ${nameAt(path)}: ${quote(value)}. ${reason}`);
  }
}

function nameAt(path: PointerPath): string {
  return path.findLast((step) => typeof step === 'string') ?? 'input';
}
