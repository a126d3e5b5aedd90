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
  each: (item: Item) => Eventually<Value>,
): Eventually<readonly Value[]> {
  const values: Eventually<Value>[] = [];
  try {
    for (const item of items) values.push(each(item));
  } catch (error) {
    values.push(Promise.reject(error));
  }
  return values.some((value) => value instanceof Promise) ? Promise.all(values) : (values as Value[]);
}
