/** Caches one result for each key, such as a version of the sport, until that key is garbage-collected. */
export function memoized<Key extends object, Built>(build: (key: Key) => Built): (key: Key) => Built {
  const built = new WeakMap<Key, Built>();
  return (key) => {
    if (!built.has(key)) built.set(key, build(key));
    return built.get(key) as Built;
  };
}
