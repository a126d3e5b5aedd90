// Collects what a draft omits or assumes. Repeated messages are grouped, so that a large service produces few.

export class Notices {
  private readonly subjects = new Map<string, Set<string>>();

  /** A notice lists all the subjects, such as type names, that share its message. */
  add(message: string, subject?: string): void {
    const subjects = this.subjects.get(message) ?? new Set();
    this.subjects.set(message, subject === undefined ? subjects : subjects.add(subject));
  }

  /** Strips control characters, as a notice quotes the upstream and is printed in a terminal and in an SDL comment. */
  all(): string[] {
    return [...this.subjects]
      .map(([message, subjects]) => (subjects.size > 0 ? `${[...subjects].join(', ')}: ${message}` : message))
      .map((line) => line.replace(/[\p{Cc}\p{Cs}\u2028\u2029]+/gu, ' '));
  }
}
