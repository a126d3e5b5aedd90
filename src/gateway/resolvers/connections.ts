// A Relay connection whose page is read lazily, when one of its fields is resolved.

import type { Meta } from '../../client/document.js';
import { once } from '../../domain/once.js';
import type { Result } from '../model/types.js';
import type { Loaded, Session } from '../upstream/session.js';

export interface Edge {
  /** Null for a member that is missing or forbidden. */
  readonly node: Loaded | null;
  readonly cursor: () => string;
}

export interface Page {
  readonly edges: readonly Edge[];
  readonly meta: Meta | undefined;
  readonly hasPreviousPage: boolean;
  totalCount(): Promise<number | null> | number;
  /** Resolves to a getter for the next page's cursor, or to undefined on the last page. */
  next(): Promise<(() => string) | undefined>;
}

export function edgeValueOf({ node, cursor }: Edge): object | null {
  return node && { node, cursor, meta: node.identifier?.meta };
}

/** The fields are functions, so that an error nulls them rather than a non-null root field. */
export function connectionOf({ operation }: Session, { allowsNull }: Result, read: () => Promise<Page>): object {
  const page = once(read);
  return {
    nodes: async () =>
      operation.count((await page()).edges.filter(({ node }) => node || allowsNull)).map(({ node }) => node),
    edges: async () => operation.count((await page()).edges.filter(({ node }) => node)).map(edgeValueOf),
    meta: async () => (await page()).meta,
    totalCount: async () => (await page()).totalCount(),
    async pageInfo() {
      const { edges, hasPreviousPage, next } = await page();
      const cursor = await next();
      const startCursor = edges.find(({ node }) => node)?.cursor;
      return { hasNextPage: cursor !== undefined, hasPreviousPage, startCursor, endCursor: cursor };
    },
  };
}
