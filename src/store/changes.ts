// The events that subscriptions deliver, and each subscriber's queue of them.

import { overLimit } from '../domain/errors.js';
import { LIMITS } from '../domain/limits.js';
import { modelKeyOf, tablesThat } from './database/tables.js';

/** The entities that have versions and events of their own, such as `player`. Parents come before their children. */
export const SUBJECTS = tablesThat('isVersioned').map(modelKeyOf);
export type Subject = (typeof SUBJECTS)[number];
export type ChangeKind = 'CREATED' | 'UPDATED' | 'DELETED' | 'RESTORED' | 'REFETCH';

export interface Change {
  readonly subject: Subject;
  /** Null on a `REFETCH` of everything. */
  readonly id: number | null;
  readonly kind: ChangeKind;
}

export const REFETCH_ALL: readonly Change[] = SUBJECTS.map((subject) => ({ subject, id: null, kind: 'REFETCH' }));

const DONE: IteratorReturnResult<undefined> = { done: true, value: undefined };

/** One subscriber's queue of changes. When it overflows, one `REFETCH` replaces them. */
class Subscription implements AsyncIterableIterator<Change> {
  private queue: Change[] = [];
  private wake: ((result: IteratorResult<Change>) => void) | undefined;
  private ended = false;

  constructor(
    private readonly subject: Subject,
    private readonly id: number | null,
    private readonly onEnd: () => void,
  ) {}

  enqueue(change: Change): void {
    if (change.subject !== this.subject) return;
    if (change.kind !== 'REFETCH' && this.id !== null && change.id !== this.id) return;

    if (change.kind === 'REFETCH' || this.queue.length >= LIMITS.waitingEvents) {
      this.queue = [{ subject: this.subject, id: this.id, kind: 'REFETCH' }];
    } else if (this.queue[0]?.kind !== 'REFETCH') {
      this.queue.push(change); // a queued refetch already covers this change
    }
    const { wake } = this;
    this.wake = undefined;
    wake?.({ value: this.queue.shift() as Change });
  }

  async next(): Promise<IteratorResult<Change>> {
    if (this.ended) return DONE;
    const value = this.queue.shift();
    if (value) return { value };
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  async return(): Promise<IteratorResult<Change>> {
    this.ended = true;
    this.onEnd();
    this.wake?.(DONE);
    return DONE;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}

/** Publishes committed changes to this process's subscribers. */
export class ChangeFeed {
  private readonly subscriptions = new Set<Subscription>();

  get size(): number {
    return this.subscriptions.size;
  }

  subscribe(subject: Subject, id: number | null): AsyncIterableIterator<Change> {
    if (this.size >= LIMITS.subscriptions) throw overLimit('subscriptions on this server', LIMITS.subscriptions);
    const subscription: Subscription = new Subscription(subject, id, () => this.subscriptions.delete(subscription));
    this.subscriptions.add(subscription);
    return subscription;
  }

  publish(changes: readonly Change[]): void {
    for (const subscription of this.subscriptions) for (const change of changes) subscription.enqueue(change);
  }

  endAll(): void {
    for (const subscription of this.subscriptions) void subscription.return();
  }
}
