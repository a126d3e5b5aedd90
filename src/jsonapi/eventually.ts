/** Most resolvers answer at once. These spare their values the cost of a promise. */
export type Eventually<Value> = Value | Promise<Value>;

export function andThen<Value, Next>(
  value: Eventually<Value>,
  next: (value: Value) => Eventually<Next>,
): Eventually<Next> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Like `Promise.all(items.map(each))`. A throw cannot leave the promises of earlier items unhandled. */
export function mapAll<Item, Value>(
  items: readonly Item[],
  each: (item: Item, index: number) => Eventually<Value>,
): Eventually<readonly Value[]> {
  let isPending = false;
  let failure: Promise<never> | undefined;
  const values = items.map((item, index) => {
    try {
      const value = failure ?? each(item, index);
      isPending ||= value instanceof Promise;
      return value;
    } catch (error) {
      isPending = true;
      failure = Promise.reject(error);
      return failure;
    }
  });
  return isPending ? Promise.all(values) : (values as Value[]);
}
