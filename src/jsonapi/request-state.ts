// The state of one request, and the URLs of resources.

import type { SizeCounter } from './limits.js';
import type { Model, ResourceType } from './model/types.js';
import type { Query } from './request/query.js';

/** A retry gets a new one. */
export interface RequestState {
  readonly model: Model;
  /** The resolver context, which the adapter only passes on. */
  readonly context: unknown;
  /** The entry point's URL. */
  readonly root: string;
  readonly query: Query;
  readonly counter: SizeCounter;
}

export function resourceUrl(root: string, type: ResourceType, id: string): string {
  return `${root}/${type.name}/${pathSegment(id)}`;
}

export function pathSegment(id: string): string {
  return /^[\w-]*$/.test(id) ? id : encodeURIComponent(id);
}
