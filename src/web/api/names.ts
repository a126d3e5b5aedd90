// The names of the players and teams that the page has loaded, so that an error can name one that has since been deleted.

const names = new Map<string, string>();

/** Records each object of a result that has a `__typename`, an `id` and a `name`. */
export function rememberNames(result: unknown): void {
  if (typeof result !== 'object' || result === null) return;
  const { __typename: type, id, name } = result as Record<string, unknown>;
  if (typeof type === 'string' && typeof name === 'string') names.set(`${type.toLowerCase()} ${id}`, name);
  Object.values(result).forEach(rememberNames);
}

export function nameOf(type: string, id: string): string | undefined {
  return names.get(`${type.toLowerCase()} ${id}`);
}
