// Collects what is wrong with a schema and its settings, so that one start reports it all.

export interface Problems {
  /** `place` is a type or a field, such as `Book.author`, and `problem` is the rest of the sentence. A whole sentence may stand alone. */
  add(place: unknown, problem?: string): void;
  /** Undefined if `read` throws, which becomes a problem of the place. */
  attempt<Result>(place: unknown, read: () => Result): Result | undefined;
  throwIfAny(): void;
}

/** `subject` heads a list of several problems, as in "The schema has 2 problems". */
export function createProblems(subject: string): Problems {
  const messages = new Set<string>();
  const add: Problems['add'] = (place, problem) => void messages.add(problem ? `${place} ${problem}` : String(place));
  return {
    add,
    attempt(place, read) {
      try {
        return read();
      } catch (error) {
        for (const message of (error as Error).message.split('\n\n')) add(place, `is not valid: ${message}`);
        return undefined;
      }
    },
    throwIfAny() {
      const all = [...messages];
      if (all.length === 1) throw new Error(all[0]);
      if (all.length > 1) throw new Error([`${subject} has ${all.length} problems:`, ...all].join('\n- '));
    },
  };
}
