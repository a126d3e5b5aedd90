// Paths in an SDL, such as `organizations/{organization}/workspaces?archived=false`.

export const PLACEHOLDER = /\{([A-Za-z_]\w*)\}/g;

export function placeholdersIn(path: string): string[] {
  return [...new Set([...path.matchAll(PLACEHOLDER)].map(([, name = '']) => name))];
}

/** The path with a further part, before its query. */
export function pathBelow(path: string, part: string): string {
  return path.replace(/\/?(\?|$)/, (_end, mark: string) => `/${part}${mark}`);
}

/** A query that has placeholders is a search, which only the list is sent. */
export function withoutSearch(path: string): string {
  return path.replace(/\?.*\{.*/s, '');
}
