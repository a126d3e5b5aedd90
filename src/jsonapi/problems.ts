// Collects the problems in a schema and its settings, so that startup reports them all at once.

export type Problems = ReturnType<typeof createProblems>;

/** `subject` heads a list of several problems, as in "The schema has 2 problems". */
export function createProblems(subject: string) {
  const messages = new Set<string>();
  /** `place` is a type or field, such as `Book.author`, and `problem` completes the sentence. Or pass one whole sentence. */
  const add = (place: unknown, problem?: string): void =>
    void messages.add(problem ? `${place} ${problem}` : String(place));
  return {
    add,
    /** If `read` throws, records the error as a problem of `place` and returns undefined. */
    attempt<Result>(place: unknown, read: () => Result): Result | undefined {
      try {
        return read();
      } catch (error) {
        for (const message of (error as Error).message.split('\n\n')) add(place, `is not valid: ${message}`);
        return undefined;
      }
    },
    throwIfAny(): void {
      const all = [...messages];
      if (all.length === 1) throw new Error(all[0]);
      if (all.length > 1) throw new Error([`${subject} has ${all.length} problems:`, ...all].join('\n- '));
    },
  };
}
