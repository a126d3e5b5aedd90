// Normalises a JSON Schema's `$ref`, `allOf`, `oneOf` and `anyOf` into alternatives, each a list of parts that all apply.

import { memoized } from '../../../domain/memoized.js';
import { listIn, type Node, type OpenApiDocument, objectIn, textIn } from './document.js';

type Parts = readonly Node[];

/** Each `allOf` of `oneOf`s multiplies the alternatives. Beyond this limit, any value is allowed. */
const MAX_ALTERNATIVES = 400;

let lastId = 0;
const idOf = memoized((_part: Node) => ++lastId);

/** A structural key, which ignores annotations such as descriptions. */
function keyOf(parts: Parts): string {
  const keys = parts.flatMap((part) => {
    if (part.properties || part.items || part.additionalProperties) return idOf(part);
    const values = valuesOf([part]);
    return values ? JSON.stringify(values) : part.type ? `${part.type}${part.format ?? ''}` : [];
  });
  return [...new Set(keys)].sort().join();
}

function product(all: readonly (readonly Parts[])[]): Parts[] {
  return all.reduce<Parts[]>(
    (found, choices) =>
      found.length * choices.length > MAX_ALTERNATIVES
        ? [[]]
        : found.flatMap((parts) => choices.map((more) => [...new Set([...parts, ...more])])),
    [[]],
  );
}

/** Cached for each document, as resolving a `$ref` also records a name or a notice for that draft. */
const expansionsOf = memoized((_document: OpenApiDocument) => new WeakMap<Node, readonly Parts[]>());

function expanded(document: OpenApiDocument, value: unknown): readonly Parts[] {
  const node = objectIn(value);
  const expansions = expansionsOf(document);
  const known = expansions.get(node);
  if (known) return known;
  // This entry stops the recursion if a schema refers to itself.
  expansions.set(node, [[node]]);
  const parts = [...(typeof node.$ref === 'string' ? [document.target(node.$ref)] : []), ...listIn(node.allOf)];
  const choices = [node.oneOf, node.anyOf].map(listIn).filter((list) => list.length > 0);
  const found = product([
    [[node]],
    ...parts.map((part) => expanded(document, part)),
    ...choices.map((list) => list.flatMap((choice) => expanded(document, choice))),
  ]);
  expansions.set(node, found);
  return found;
}

/** The values that all parts allow, if any part lists them. */
function valuesOf(parts: Parts): unknown[] | undefined {
  const lists = parts.flatMap((part) =>
    'const' in part ? [[part.const]] : Array.isArray(part.enum) ? [part.enum] : [],
  );
  return lists[0]?.filter((value) => value !== null && lists.every((list) => list.includes(value)));
}

function kindsOf(parts: Parts): string[] {
  const stated = parts.find((part) => part.type)?.type;
  if (stated) return [stated].flat().map(String);
  if (parts.some((part) => part.properties)) return ['object'];
  if (parts.some((part) => part.items)) return ['array'];
  return [...new Set(valuesOf(parts)?.map((value) => typeof value) ?? ['any'])];
}

export class Schema {
  private readonly all: readonly Parts[];
  readonly isNullable: boolean;

  private constructor(
    private readonly document: OpenApiDocument,
    alternatives: readonly Parts[],
  ) {
    const distinct = new Map<string, Parts>();
    for (const parts of alternatives) if (!distinct.has(keyOf(parts))) distinct.set(keyOf(parts), parts);
    this.all = [...distinct.values()].filter((parts) => kindsOf(parts).some((kind) => kind !== 'null'));
    this.isNullable = alternatives.some(
      (parts) => kindsOf(parts).includes('null') || parts.some(({ nullable }) => nullable === true),
    );
  }

  static of(document: OpenApiDocument, value: unknown): Schema {
    return new Schema(document, expanded(document, value));
  }

  /** The union of the two schemas. */
  or(other: Schema): Schema {
    return new Schema(this.document, [...this.all, ...other.all]);
  }

  get alternatives(): Schema[] {
    return this.all.map((parts) => new Schema(this.document, [parts]));
  }

  /** Equivalent schemas have the same key. */
  get key(): string {
    return this.all.map(keyOf).sort().join('|');
  }

  /** Its one JSON type, or `any`. */
  get kind(): string {
    const kinds = new Set(this.all.flatMap(kindsOf).filter((kind) => kind !== 'null'));
    if (kinds.has('number')) kinds.delete('integer');
    return kinds.size === 1 ? [...kinds].join() : 'any';
  }

  /** The parts common to every alternative, outermost first. */
  get parts(): Parts {
    return this.all[0]?.filter((part) => this.all.every((parts) => parts.includes(part))) ?? [];
  }

  /** Its name among the description's components. */
  get name(): string | undefined {
    return this.parts.map((part) => this.document.names.get(part)).find(Boolean);
  }

  /** The outermost value of a keyword such as `format`. */
  keyword(name: string): unknown {
    return this.all.flat().find((part) => part[name] !== undefined)?.[name];
  }

  get description(): string | undefined {
    return textIn(this.keyword('description'));
  }

  /** Undefined unless every alternative lists its values. */
  get values(): unknown[] | undefined {
    const lists = this.all.map(valuesOf);
    return lists.length > 0 && lists.every(Boolean) ? [...new Set(lists.flat())] : undefined;
  }

  get items(): Schema {
    return this.inner((part) => part.items, true) ?? new Schema(this.document, [[]]);
  }

  /** A list's items, or else the value itself. */
  get element(): Schema {
    return this.kind === 'array' ? this.items : this;
  }

  /** Whether an object allows additional properties. */
  get isOpen(): boolean {
    const isNamed = (part: Node): boolean => Object.keys(objectIn(part.properties)).length > 0;
    return this.all.some(
      (parts) => !parts.some(isNamed) || parts.some((part) => part.additionalProperties || part.patternProperties),
    );
  }

  /** The properties of all its alternatives. */
  get properties(): Map<string, Schema> {
    const names = new Set(this.all.flat().flatMap((part) => Object.keys(objectIn(part.properties))));
    return new Map([...names].flatMap((name) => [this.property(name) ?? []].flat().map((schema) => [name, schema])));
  }

  property(name: string): Schema | undefined {
    return this.inner(({ properties }) =>
      Object.hasOwn(objectIn(properties), name) ? objectIn(properties)[name] : undefined,
    );
  }

  requires(name: string): boolean {
    return this.all.length > 0 && this.all.every((parts) => parts.some((part) => listIn(part.required).includes(name)));
  }

  /** With `isAnyIfMissing`, an alternative that lacks the subschema allows any value there. */
  private inner(pick: (part: Node) => unknown, isAnyIfMissing = false): Schema | undefined {
    const found = this.all.flatMap((parts) => {
      const values = parts.map(pick).filter((value) => value !== undefined);
      return values.length > 0 || isAnyIfMissing ? product(values.map((value) => expanded(this.document, value))) : [];
    });
    return found.length > 0 ? new Schema(this.document, found) : undefined;
  }
}
