// The user's import options, and the import route's parameters for them.

export const NO_CHOICES = {
  skipsBadRows: false,
  sheet: '',
  encoding: '',
  /** Maps a column's heading to its field. */
  map: new Map<string, string>(),
  /** Maps a word in the sheet to a position. */
  position: new Map<string, string>(),
};

export type Choices = Readonly<typeof NO_CHOICES>;

export function queryOf(choices: Choices): string {
  const query = new URLSearchParams({ adopt: 'true', 'skip-invalid': String(choices.skipsBadRows) });
  for (const name of ['sheet', 'encoding'] as const) if (choices[name].trim()) query.set(name, choices[name].trim());
  for (const name of ['map', 'position'] as const)
    for (const [text, meaning] of choices[name]) query.append(name, `${text}=${meaning}`);
  return String(query);
}

const CONTROLS: Readonly<Record<string, string>> = {
  'skip-invalid': '“Skip bad rows”',
  sheet: '“Worksheet”',
  encoding: '“Text encoding”',
  map: '“Columns”',
  position: '“Positions”',
};

/** Replaces the command-line flags in a server's message with the names of this page's controls. */
export function replaceFlags(message: string): string {
  return message.replace(/--([a-z-]+)/g, (option, name: string) => CONTROLS[name] ?? option);
}
