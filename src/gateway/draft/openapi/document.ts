// Parses an OpenAPI description and resolves its `$ref`s, but never to another file or host.

import { readFile } from 'node:fs/promises';
import { $RefParser } from '@apidevtools/json-schema-ref-parser';
import { isObject } from '../../../domain/checker.js';
import type { Notices } from '../notices.js';

export type Node = Readonly<Record<string, unknown>>;

/** Defaults to an empty object, as real descriptions have invalid values anywhere. */
export function objectIn(value: unknown): Node {
  return isObject(value) ? value : {};
}

export function listIn(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function textIn(value: unknown): string | undefined {
  return typeof value === 'string' && value.trim() !== '' ? value.trim() : undefined;
}

const NO_FILES = { file: false, http: false, external: false } as const;

async function parsed(source: string | object): Promise<unknown> {
  const isFile = source instanceof URL || (typeof source === 'string' && !/\n|^\s*\{/.test(source));
  if (!isFile && typeof source !== 'string' && !(source instanceof Uint8Array)) return source;
  const bytes = isFile ? await readFile(source) : source;
  const text = (typeof bytes === 'string' ? bytes : new TextDecoder().decode(bytes)).replace(/^\uFEFF/, '');
  const isJson = /^\s*\{\s*"/.test(text);
  const given = { order: 1, canRead: true, read: () => text };
  return new $RefParser()
    .parse(isJson ? 'openapi.json' : 'openapi.yaml', { resolve: { ...NO_FILES, given } })
    .catch((error: Error) => {
      // It parsed, but is not an object.
      if (error.message.endsWith('is not a valid JSON Schema')) return {};
      throw new Error(
        `The OpenAPI description is neither JSON nor YAML: ${error.message.replace(/^Error parsing .*?openapi\.\w+: /, '')}`,
      );
    });
}

export class OpenApiDocument {
  private readonly targets = new Map<string, Node>();
  /** The component name of each `$ref` target. */
  readonly names = new WeakMap<Node, string>();

  private constructor(
    readonly root: Node,
    private readonly parser: $RefParser,
    private readonly notices: Notices,
  ) {}

  static async load(source: string | object, notices: Notices): Promise<OpenApiDocument> {
    const root = objectIn(await parsed(source));
    if (!/^3(\.|$)/.test(String(root.openapi)))
      throw new Error(
        root.swagger
          ? 'This is a Swagger 2 description. Convert it to OpenAPI 3 first.'
          : 'This is no OpenAPI 3 description: it has no "openapi": "3.…".',
      );
    const parser = new $RefParser();
    await parser.resolve(root, { resolve: NO_FILES });
    return new OpenApiDocument(root, parser, notices);
  }

  /** An external or broken `$ref` resolves to the empty schema, which allows anything. */
  target(ref: string): Node {
    const known = this.targets.get(ref);
    if (known) return known;
    const target = this.lookUp(ref);
    this.targets.set(ref, target);
    if (/^#\/(components\/schemas|\$defs|definitions)\/[^/]+$/.test(ref) && !this.names.has(target))
      this.names.set(target, ref.replace(/.*\//, ''));
    return target;
  }

  private lookUp(ref: string): Node {
    if (!ref.startsWith('#')) {
      this.notices.add(
        'The $ref leads to another file, and was not followed. Bundle the description into one file, and draft again.',
        ref,
      );
      return {};
    }
    try {
      return objectIn(this.parser.$refs.get(ref));
    } catch {
      this.notices.add(
        'The $ref leads to nothing in this file, so what it describes is untyped or left out. Mend it, and draft again.',
        ref,
      );
      return {};
    }
  }

  /** Dereferences a parameter, response or similar object. */
  resolved(value: unknown): Node {
    const node = objectIn(value);
    return typeof node.$ref === 'string' ? { ...this.target(node.$ref), ...node } : node;
  }
}
