import DataLoader from 'dataloader';
import type { Membership } from '../../domain/entities.js';
import { overLimit, unavailable } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import type { Connection } from '../database/database.js';
import type { Collection } from './collections.js';
import { fetchByIds, fetchMembershipsOf } from './fetch.js';

type Fetch<Value> = (ids: readonly number[]) => Promise<ReadonlyMap<number, Value>>;

/** What a loader reads: a collection by id, or memberships by player. */
type Subject = object;
const MEMBERSHIPS_OF_PLAYERS: Subject = {};

/** Together these keep a shared batch within the limits on one response, so no request can fail another. */
const MOST_IDS_TO_SHARE = 10;
const MOST_REQUESTS_IN_A_BATCH = 25;

/**
 * Lets concurrent requests read by id in one statement. Nothing is kept: a batch is sent after its last request has
 * arrived and is forgotten once answered, so each request sees every write that was answered before it began.
 */
export class SharedBatches {
  private readonly batches = new Map<Subject, DataLoader<readonly number[], ReadonlyMap<number, unknown>>>();

  fetch<Value>(subject: Subject, fetch: Fetch<Value>, ids: readonly number[]): Promise<ReadonlyMap<number, Value>> {
    if (ids.length > MOST_IDS_TO_SHARE) return fetch(ids);
    let batch = this.batches.get(subject);
    if (!batch) {
      batch = new DataLoader(
        async (requests) => {
          const found = await fetch([...new Set(requests.flat())]);
          return requests.map(() => found);
        },
        { cache: false, maxBatchSize: MOST_REQUESTS_IN_A_BATCH, batchScheduleFn: setImmediate },
      );
      this.batches.set(subject, batch);
    }
    return batch.load(ids) as Promise<ReadonlyMap<number, Value>>;
  }
}

/** One request's loaders: every relationship costs one statement, however many rows ask for it. */
export class Loaders {
  /** Set when a row was deleted between the statement that referred to it and the one that came for it. */
  overtaken = false;
  private readonly loaders = new Map<Subject, DataLoader<number, unknown>>();

  constructor(
    readonly connection: Connection,
    private readonly shared?: SharedBatches,
  ) {}

  find<Item extends { id: number }>(collection: Collection<Item>, id: number): Promise<Item | undefined> {
    return this.loader(collection, (ids) => fetchByIds(this.connection, collection, ids)).load(id);
  }

  /** Loads a row that another one refers to. */
  async follow<Item extends { id: number }>(collection: Collection<Item>, id: number): Promise<Item> {
    const item = await this.find(collection, id);
    if (item) return item;
    this.overtaken = true;
    throw unavailable('The data changed while it was being read. Try again.');
  }

  async membershipsOf(playerId: number): Promise<Membership[]> {
    return (
      (await this.loader(MEMBERSHIPS_OF_PLAYERS, (ids) => fetchMembershipsOf(this.connection, ids)).load(playerId)) ??
      []
    );
  }

  /** Forgets all that was loaded, as after a write. */
  clear(): void {
    this.loaders.clear();
  }

  private loader<Value>(subject: Subject, fetch: Fetch<Value>): DataLoader<number, Value | undefined> {
    let loader = this.loaders.get(subject);
    if (!loader) {
      loader = new DataLoader(async (ids) => {
        if (ids.length > LIMITS.objects) throw overLimit('objects in one response', LIMITS.objects);
        const found = await (this.shared ? this.shared.fetch(subject, fetch, ids) : fetch(ids));
        return ids.map((id) => found.get(id));
      });
      this.loaders.set(subject, loader);
    }
    return loader as DataLoader<number, Value | undefined>;
  }
}
