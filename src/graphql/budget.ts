// Enforces a running request's limits on objects and searches, and makes it yield to other requests.

import { setImmediate } from 'node:timers/promises';
import { GraphQLError } from 'graphql';
import { overLimit, type TeamsheetError } from '../domain/errors.js';
import { LIMITS } from '../domain/limits.js';
import type { Deadline } from '../runtime/deadline.js';
import type { Measure } from './measure.js';

/** The largest response is spread over this many iterations of the event loop. */
const SLICES = 50;

interface Spent {
  /** The fraction used of the response's object limit, which depends on the operation. */
  readonly share: number;
  readonly searches: number;
}

/** The usage that a batch's operations share. A retried operation counts once. */
export class SharedBudget {
  spent: Spent = { share: 0, searches: 0 };
  /** The budget of the operation's latest attempt. */
  latest: Budget | undefined;
  private size = { fields: 0, aliases: 0 };
  private admitted = this.size;

  /** Throws if the operation would make the batch larger than one query may be. */
  admit({ fields, aliases }: Measure): void {
    const size = { fields: this.size.fields + fields, aliases: this.size.aliases + aliases };
    if (size.fields > LIMITS.queryFields) throw overLimit('fields in a batch', LIMITS.queryFields);
    if (size.aliases > LIMITS.queryAliases) throw overLimit('aliases in a batch', LIMITS.queryAliases);
    this.admitted = size;
  }

  /** Adds the operation that has just ended to the batch's totals. */
  settle(): void {
    this.size = this.admitted;
    this.spent = this.latest?.spent ?? this.spent;
  }
}

/** One request's remaining allowance of response objects and database searches. */
export class Budget {
  /** Set once a limit is exceeded. It has a path, so graphql-js rethrows it instead of wrapping it. */
  limitError: GraphQLError | undefined;
  private objects = 0;
  private expected = 0;
  private searches = 0;
  private readonly lastSearches: { rows?: Promise<unknown>; count?: Promise<unknown> } = {};
  private objectsInSlice = 0;
  private lastSlice: Promise<void> | undefined;

  constructor(
    private readonly deadline: Deadline,
    private readonly maxObjects = Number.POSITIVE_INFINITY,
    shared?: SharedBudget,
  ) {
    if (!shared) return;
    this.objects = Math.round(shared.spent.share * maxObjects);
    this.searches = shared.spent.searches;
    shared.latest = this;
  }

  get spent(): Spent {
    return { share: Math.max(this.objects, this.expected) / this.maxObjects, searches: this.searches };
  }

  /** Adds objects to the response's count, and returns whether it is within the limit. */
  spend(objects: number): boolean {
    this.objects += objects;
    return this.fits(this.objects);
  }

  /** Throws if objects that are about to be loaded would exceed the limit. */
  expect(objects: number): void {
    this.expected += objects;
    if (!this.fits(this.expected)) throw this.limitError;
  }

  /** Runs each kind of search serially, so that a request can be cancelled between them and never fills the pool. */
  search<Result>(kind: 'rows' | 'count', run: () => Promise<Result>): Promise<Result> {
    if (++this.searches > LIMITS.searches) {
      this.exceed(overLimit('lists, counts and selections in one request', LIMITS.searches));
    }
    const runNext = async (): Promise<Result> => {
      await this.pause();
      return run();
    };
    const result = this.lastSearches[kind]?.then(runNext, runNext) ?? run();
    this.lastSearches[kind] = result;
    return result;
  }

  /** Call between the steps of a long request. It yields, and throws once a limit is exceeded. */
  async pause(): Promise<void> {
    if (this.limitError) throw this.limitError;
    await this.deadline.pause();
  }

  /**
   * graphql-js completes a list without yielding, so once an iteration of the event loop has had its share of objects,
   * further lists are deferred. They are released in groups, so that their loaders still batch.
   */
  pace<Item>(list: Item[]): Item[] | Promise<Item[]> {
    this.objectsInSlice += list.length;
    if (this.objectsInSlice > this.maxObjects / SLICES && this.objectsInSlice > list.length) {
      this.objectsInSlice = list.length;
      this.lastSlice = this.lastSlice?.then(() => setImmediate()) ?? setImmediate();
    }
    return this.lastSlice && list.length > 0 ? this.lastSlice.then(() => list) : list;
  }

  private fits(objects: number): boolean {
    if (objects > this.maxObjects && !this.limitError) {
      const what = this.maxObjects < LIMITS.objects ? 'objects with this many fields' : 'objects';
      this.exceed(overLimit(`${what} in one response`, this.maxObjects));
    }
    return !this.limitError;
  }

  private exceed(originalError: TeamsheetError): void {
    this.limitError ??= new GraphQLError(originalError.message, { originalError, path: [] });
  }
}
