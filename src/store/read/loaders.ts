// Batches and caches one request's reads, with DataLoader.

import DataLoader from 'dataloader';
import { overLimit, TeamsheetError } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import type { Shortlist } from '../../domain/selection/select.js';
import type { Sport } from '../../domain/sport/sport.js';
import type { Deadline } from '../../runtime/deadline.js';
import { inChunks } from '../database/chunks.js';
import type { Connection } from '../database/connection.js';
import type { Sql } from '../database/sql.js';
import type { Relation } from '../entity.js';
import { dataChanged } from '../retry.js';
import type { Collection } from './collections.js';
import { fetchByIds, fetchChildren, ROWS_IN_A_STATEMENT } from './fetch.js';
import type { SharedBatches } from './shared-batches.js';
import { fetchShortlist, type ShortlistRequest } from './shortlist.js';

/** A batch of more ids than this is read as a scan, in chunks. */
const FEW_IDS = 200;
/** A read that loads more items, ratings and memberships than this is large. */
const LARGE = 20_000;

/** A fetch whose size cannot be known in advance throws `LIMIT_EXCEEDED` if it finds more than `maxRows` rows. */
type Fetch<Value> = (
  connection: Connection,
  ids: readonly number[],
  maxRows?: number,
) => Promise<ReadonlyMap<number, Value>>;
type Sized<Item> = Pick<Collection<Item>, 'partsOf' | 'maxParts'>;

/** One request's loaders: every relationship costs one statement for each thousand rows that ask for it. */
export class Loaders {
  /** Set when a referenced row was deleted mid-read. */
  hasDanglingReference = false;
  /** Set once a statement has been sent. */
  hasRead = false;
  private parts = 0;
  private items = 0;
  /** By collection or by relation. */
  private readonly loaders = new Map<object, DataLoader<number, unknown>>();

  constructor(
    readonly connection: Connection,
    readonly sport: Sport,
    private readonly deadline: Deadline,
    private readonly shared?: SharedBatches,
    /** Waits until the process has room in memory for one more large read. */
    private readonly admitLargeRead?: () => Promise<void>,
  ) {}

  find<Item extends { id: number }>(collection: Collection<Item>, id: number): Promise<Item | undefined> {
    return this.loader(collection, (connection, ids) => fetchByIds(connection, collection, ids)).load(id);
  }

  /** Loads a row that another one refers to. */
  follow<Item extends { id: number }>(collection: Collection<Item>, id: number): Promise<Item> {
    return this.find(collection, id).then(this.assertFound);
  }

  childrenOf<Child extends { id: number }>(relation: Relation<Child>, parentId: number): Promise<Child[]> {
    const fetch: Fetch<Child[]> = (connection, ids, maxRows) => fetchChildren(connection, relation, ids, maxRows);
    return this.loader(relation, fetch).load(parentId) as Promise<Child[]>;
  }

  /** Runs a search. Concurrent requests may share an identical one, so its result must not be mutated. */
  search<Result>(query: Sql, isQuick: boolean, run: (connection: Connection) => Promise<Result>): Promise<Result> {
    const { connection, shared } = this;
    this.hasRead = true;
    if (!shared) return run(connection);
    const key = query.sql + JSON.stringify(query.values);
    return isQuick
      ? shared.once(key, () => run(connection))
      : shared.scan(key, this.deadline, (deadline) => run(connection.forScan(deadline)));
  }

  /** Undefined if it is too long to pick from on the main thread. */
  async shortlist(sport: Sport, request: ShortlistRequest): Promise<Shortlist | undefined> {
    const shortlist = await fetchShortlist(this.connection, sport, request, this.deadline);
    this.hasRead = true;
    return shortlist;
  }

  /** Enforces the limit on the parts that a request loads into memory, whether or not they are in the response. */
  countParts<Item>({ partsOf }: Sized<Item>, items: Iterable<Item>): void {
    if (partsOf) for (const item of items) this.parts += partsOf(item);
    if (this.parts > LIMITS.loadedParts)
      throw overLimit('ratings and memberships among the players and teams of one response', LIMITS.loadedParts);
  }

  /** Invalidates the cache, as after a write. */
  clear(): void {
    this.loaders.clear();
    this.parts = 0;
  }

  private readonly assertFound = <Item>(item: Item | undefined): Item => {
    if (item) return item;
    this.hasDanglingReference = true;
    throw dataChanged();
  };

  private loader<Value>(subject: Sized<Value>, fetch: Fetch<Value>): DataLoader<number, Value | undefined> {
    let loader = this.loaders.get(subject);
    if (!loader) {
      loader = new DataLoader((ids) => this.loadBatch(subject, fetch, ids));
      this.loaders.set(subject, loader);
    }
    return loader as DataLoader<number, Value | undefined>;
  }

  private async loadBatch<Value>(
    subject: Sized<Value>,
    fetch: Fetch<Value>,
    ids: readonly number[],
  ): Promise<(Value | undefined)[]> {
    const { connection, shared, deadline } = this;
    const inOrder = (some: readonly number[], found: ReadonlyMap<number, Value>): (Value | undefined)[] => {
      const values = some.map((id) => found.get(id));
      this.countParts(
        subject,
        values.filter((value) => value !== undefined),
      );
      return values;
    };
    if (ids.length > LIMITS.objects) throw overLimit('objects in one response', LIMITS.objects);
    this.hasRead = true;
    this.items += ids.length;
    // A read that may be about to grow large joins the queue while it still uses little memory.
    const maxParts = ids.length > FEW_IDS ? ids.length * (subject.maxParts ?? 0) : 0;
    if (this.items + this.parts + maxParts > LARGE) await this.admitLargeRead?.();
    if (ids.length <= FEW_IDS) {
      const fetchFew = (some: readonly number[]): ReturnType<Fetch<Value>> => fetch(connection, some, LARGE);
      const found = await (shared?.fetch(subject, fetchFew, ids) ?? fetchFew(ids)).catch(unlessTooMany);
      if (found) return inOrder(ids, found);
      await this.admitLargeRead?.();
    }
    const read = async (some: readonly number[]): Promise<(Value | undefined)[]> => {
      await deadline.pause();
      return inOrder(some, await fetch(connection.forScan(deadline), some));
    };
    return (await inChunks(ids, read, ROWS_IN_A_STATEMENT)).flat();
  }
}

function unlessTooMany(error: unknown): undefined {
  if (error instanceof TeamsheetError && error.extensions.code === 'LIMIT_EXCEEDED') return undefined;
  throw error;
}
