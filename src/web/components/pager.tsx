// Cursor pagination, which costs the same at any depth.

import type { VNode } from 'preact';
import type { PagingFragment } from '../generated/api.js';
import { Button } from './button.js';

export interface Cursors {
  readonly after?: string | null;
  readonly before?: string | null;
}

export const FIRST_PAGE: Required<Cursors> = { after: null, before: null };

export function parseCursors(params: URLSearchParams): Cursors {
  return { after: params.get('after'), before: params.get('before') };
}

export function pageOf({ after, before }: Cursors, size: number): Cursors & { first?: number; last?: number } {
  return before ? { last: size, before } : { first: size, after };
}

export function Pager({ info, onPage }: { info: PagingFragment; onPage(to: Required<Cursors>): void }): VNode | null {
  const { hasPreviousPage, hasNextPage, startCursor, endCursor } = info;
  if (!hasPreviousPage && !hasNextPage) return null;
  // A button that became disabled would drop the keyboard's focus.
  const button = (label: string, isEnabled: boolean, to: Cursors): VNode => (
    <Button label={label} aria-disabled={!isEnabled} onClick={() => isEnabled && onPage({ ...FIRST_PAGE, ...to })} />
  );
  return (
    <div class="pager">
      {button('Previous', hasPreviousPage, { before: startCursor })}
      {button('Next', hasNextPage, { after: endCursor })}
    </div>
  );
}
