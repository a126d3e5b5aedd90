/** Items that outnumber, by one, the capacity of all the `targets` that they can be matched to. */
interface HallViolation<Item, Target> {
  /** The index of the first item that could not be matched. */
  readonly index: number;
  readonly items: readonly Item[];
  readonly targets: ReadonlySet<Target>;
}

/**
 * Bipartite matching by augmenting paths. If an item cannot be matched, the targets that were visited prove that no
 * complete matching exists (Hall's theorem).
 */
export function findHallViolation<Item, Target>(
  items: readonly Item[],
  targetsOf: (item: Item) => readonly Target[],
  capacityOf: (target: Target) => number,
): HallViolation<Item, Target> | undefined {
  const matched = new Map<Target, Item[]>();
  const itemsAt = (target: Target): Item[] => matched.get(target) ?? [];

  function augment(item: Item, visited: Set<Target>): boolean {
    const targets = targetsOf(item);
    const free = targets.find((target) => itemsAt(target).length < capacityOf(target));
    if (free !== undefined) {
      matched.set(free, [...itemsAt(free), item]);
      return true;
    }
    return targets.some((target) => {
      if (visited.has(target)) return false;
      visited.add(target);
      const moved = itemsAt(target).findIndex((other) => augment(other, visited));
      if (moved >= 0) matched.set(target, itemsAt(target).with(moved, item));
      return moved >= 0;
    });
  }

  for (const [index, item] of items.entries()) {
    const targets = new Set<Target>();
    if (!augment(item, targets)) return { index, targets, items: [item, ...[...targets].flatMap(itemsAt)] };
  }
  return undefined;
}
