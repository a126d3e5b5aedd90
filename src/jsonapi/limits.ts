// The adapter's limits, and the counter that enforces them on one response.

import { limitExceeded } from './errors.js';

export interface Limits {
  readonly defaultPageSize: number;
  readonly pageSize: number;
  /** Resources in one response. */
  readonly objects: number;
  readonly identifiers: number;
  readonly includeDepth: number;
  readonly includePaths: number;
  readonly filterDepth: number;
  readonly operations: number;
}

export class SizeCounter {
  private resources = 0;
  private identifiers = 0;

  constructor(readonly limits: Limits) {}

  addResource(): void {
    this.assertRoomFor(1);
    this.resources++;
  }

  assertRoomFor(resources: number): void {
    if (this.resources + resources > this.limits.objects)
      throw limitExceeded('resources in one response', this.limits.objects);
  }

  addIdentifiers(count: number): void {
    this.identifiers += count;
    if (this.identifiers > this.limits.identifiers)
      throw limitExceeded('resource identifiers in one response', this.limits.identifiers);
  }
}
