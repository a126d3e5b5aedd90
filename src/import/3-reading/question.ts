// A question is a doubt whose answer would change a team. The import goes ahead on its best guess, and reports it.

/** An option of the command, and a parameter of the route, with its value if it takes one. */
export type Parameter = readonly [name: string, value?: string | number];

export interface Answer {
  readonly label: string;
  /** What to add to the command, quoted for a shell. */
  readonly option: string;
  /** The same, as the route's query parameters. */
  readonly parameters: readonly (readonly [name: string, value: string])[];
}

export interface Question {
  /** A stable name for the kind of doubt, such as `no-rating`. */
  readonly kind: string;
  readonly message: string;
  /** Any one of them settles the question. */
  readonly answers: readonly Answer[];
}

export function answer(label: string, ...given: readonly Parameter[]): Answer {
  const parameters = given.map(([name, value = '']) => [name, String(value)] as const);
  const option = parameters.map(([name, value]) => `--${name}${value && ` ${shellQuote(value)}`}`).join(' ');
  return { label, option, parameters };
}

/** The value comes from a sheet, and the user will paste it into a shell. Double quotes also work on Windows. */
function shellQuote(value: string): string {
  if (/^[\p{L}\p{N}_.,:=/+-]+$/u.test(value)) return value;
  return /["$`\\!]/.test(value) ? `'${value.replaceAll("'", "'\\''")}'` : `"${value}"`;
}
