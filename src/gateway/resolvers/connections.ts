// A Relay connection, over a page that is read only when one of its fields is asked for.

import type { Meta } from '../../client/document.js';
import { once } from '../../domain/once.js';
import type { Result } from '../model/types.js';
import type { Reached } from '../upstream/fetched.js';
import type { Session } from '../upstream/session.js';

export interface Edge {
  /** Null for a member that is gone. */
  readonly node: Reached | null;
  readonly cursor: () => string;
}

export interface Page {
  readonly edges: readonly Edge[];
  readonly meta: Meta | undefined;
  readonly hasPreviousPage: boolean;
  totalCount(): Promise<number | null> | number;
  /** What gives the cursor of the next page. Undefined on the last. */
  next(): Promise<(() => string) | undefined>;
}

export function edgeValueOf({ node, cursor }: Edge): object | null {
  return node && { node, cursor, meta: node.identifier?.meta };
}

/** Its fields are functions, so that a failure is theirs, and a root field that cannot be null still answers. */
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
