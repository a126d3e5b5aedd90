// Holds a running request to its limits on objects and searches, and lets other requests run while it is answered.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { GraphQLError } from 'graphql';
import { overLimit, type TeamsheetError } from '../domain/errors.js';
import { LIMITS } from '../domain/limits.js';
import type { Deadline } from '../runtime/deadline.js';
import type { Measure } from './measure.js';

/** The largest response is completed in this many turns of the event loop. */
const TURNS = 50;

interface Spent {
  /** The used share, from 0 to 1, of the objects that a response may hold. That limit depends on the operation. */
  readonly share: number;
  readonly searches: number;
}

/** What the operations of one batch have used between them. An operation that is run again counts once. */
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

/** What one request may still use: objects in its response, and searches of the database. */
export class Budget {
  /** Set once the response has grown too large. It has a path, so execution passes it on instead of making another. */
  refusal: GraphQLError | undefined;
  private objects = 0;
  private expected = 0;
  private searches = 0;
  private readonly lastSearches: { rows?: Promise<unknown>; count?: Promise<unknown> } = {};
  private objectsInTurn = 0;
  private lastTurn: Promise<void> | undefined;

  constructor(
    private readonly deadline: Deadline,
    private readonly mostObjects = Number.POSITIVE_INFINITY,
    shared?: SharedBudget,
  ) {
    if (!shared) return;
    this.objects = Math.round(shared.spent.share * mostObjects);
    this.searches = shared.spent.searches;
    shared.latest = this;
  }

  get spent(): Spent {
    return { share: Math.max(this.objects, this.expected) / this.mostObjects, searches: this.searches };
  }

  /** Counts objects into the response, and says whether they fit. */
  spend(objects: number): boolean {
    this.objects += objects;
    return this.fits(this.objects);
  }

  /** Refuses objects that are yet to be loaded, if they could not fit. */
  expect(objects: number): void {
    this.expected += objects;
    if (!this.fits(this.expected)) throw this.refusal;
  }

  /** Runs a request's searches of each kind one at a time, so that it can be stopped between them and never fills the pool. */
  search<Result>(kind: 'rows' | 'count', run: () => Promise<Result>): Promise<Result> {
    if (++this.searches > LIMITS.searches) {
      this.refuse(overLimit('lists, counts and selections in one request', LIMITS.searches));
    }
    const inTurn = async (): Promise<Result> => {
      await this.pause();
      return run();
    };
    const result = this.lastSearches[kind]?.then(inTurn, inTurn) ?? run();
    this.lastSearches[kind] = result;
    return result;
  }

  /** Call between the steps of a long request. It throws once a limit is passed, and lets other requests run. */
  async pause(): Promise<void> {
    if (this.refusal) throw this.refusal;
    await this.deadline.pause();
  }

  /**
   * Execution completes a list's objects without a pause. Once a turn of the event loop has had its share of them, further
   * lists are handed over in later turns. They go in groups, so that their loaders still batch.
   */
  pace<Item>(list: Item[]): Item[] | Promise<Item[]> {
    this.objectsInTurn += list.length;
    if (this.objectsInTurn > this.mostObjects / TURNS && this.objectsInTurn > list.length) {
      this.objectsInTurn = list.length;
      this.lastTurn = this.lastTurn?.then(() => nextTurn()) ?? nextTurn();
    }
    return this.lastTurn && list.length > 0 ? this.lastTurn.then(() => list) : list;
  }

  private fits(objects: number): boolean {
    if (objects > this.mostObjects && !this.refusal) {
      const what = this.mostObjects < LIMITS.objects ? 'objects with this many fields' : 'objects';
      this.refuse(overLimit(`${what} in one response`, this.mostObjects));
    }
    return !this.refusal;
  }

  private refuse(originalError: TeamsheetError): void {
    this.refusal ??= new GraphQLError(originalError.message, { originalError, path: [] });
  }
}
