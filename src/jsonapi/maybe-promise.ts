import { setImmediate } from 'node:timers/promises';

/** Most resolvers are synchronous. The functions here avoid creating a promise for their values. */
export type MaybePromise<Value> = Value | Promise<Value>;

/** Calls `next` synchronously unless `value` is a promise. With `argument`, a hot caller needs no closure. */
export function andThen<Value, Next, Argument = undefined>(
  value: MaybePromise<Value>,
  next: (value: Value, argument: Argument) => MaybePromise<Next>,
  argument?: Argument,
): MaybePromise<Next> {
  // A closure that captured these parameters would make V8 allocate on the synchronous path too.
  return value instanceof Promise
    ? value.then(bindLast(next, argument as Argument))
    : next(value, argument as Argument);
}

function bindLast<First, Last, Result>(
  call: (first: First, last: Last) => Result,
  last: Last,
): (first: First) => Result {
  return (first) => call(first, last);
}

/** Like `Promise.all(items.map(each))`. If `each` throws, the rejections of earlier items are still handled. */
export function mapAll<Item, Value>(
  items: readonly Item[],
  each: (item: Item, index: number) => MaybePromise<Value>,
): MaybePromise<readonly Value[]> {
  let isPending = false;
  const values: unknown[] = new Array(items.length);
  try {
    for (let index = 0; index < items.length; index++) {
      values[index] = each(items[index] as Item, index);
      isPending ||= values[index] instanceof Promise;
    }
  } catch (error) {
    return Promise.all([...values, Promise.reject(error)]) as Promise<never>;
  }
  return isPending ? Promise.all(values as Value[]) : (values as Value[]);
}

const BATCH_SIZE = 1_000;

/** `mapAll` for a list that may be very long. It yields to the event loop before each batch. */
export function mapInBatches<Item, Value>(
  items: readonly Item[],
  each: (item: Item) => MaybePromise<Value>,
): MaybePromise<readonly Value[]> {
  return items.length <= BATCH_SIZE ? mapAll(items, each) : mapYielding(items, each);
}

async function mapYielding<Item, Value>(
  items: readonly Item[],
  each: (item: Item) => MaybePromise<Value>,
): Promise<readonly Value[]> {
  const values: Value[] = [];
  for (let start = 0; start < items.length; start += BATCH_SIZE) {
    await setImmediate();
    values.push(...(await mapAll(items.slice(start, start + BATCH_SIZE), each)));
  }
  return values;
}
