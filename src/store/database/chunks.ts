/** Prisma binds 999 values at most in a SQLite statement. Chunks of this size stay well below that. */
const FOR_PRISMA = 150;

/** Runs a call once for each chunk of a list, and not at all for an empty one. */
export async function inChunks<Item, Result>(
  items: readonly Item[],
  call: (chunk: Item[]) => PromiseLike<Result>,
  size = FOR_PRISMA,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let start = 0; start < items.length; start += size) results.push(await call(items.slice(start, start + size)));
  return results;
}
