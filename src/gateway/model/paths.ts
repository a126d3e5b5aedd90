// Path templates, such as `organizations/{organization}/workspaces?archived=false`.

export const PLACEHOLDER = /\{([A-Za-z_]\w*)\}/g;

export function placeholdersIn(path: string): string[] {
  return [...new Set([...path.matchAll(PLACEHOLDER)].map(([, name = '']) => name))];
}

/** Appends a segment to a path, before its query string. */
export function pathBelow(path: string, part: string): string {
  return path.replace(/\/?(\?|$)/, (_end, mark: string) => `/${part}${mark}`);
}

/** A query string with placeholders is a search, which applies only to the list request. */
export function withoutSearch(path: string): string {
  return path.replace(/\?.*\{.*/s, '');
}
