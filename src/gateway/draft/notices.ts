// What a draft leaves out or assumes. Notices of one kind are joined, so that a large service gives few.

export class Notices {
  private readonly subjects = new Map<string, Set<string>>();

  /** With a subject, such as a type's name, the notice lists all the subjects that have this message. */
  add(message: string, subject?: string): void {
    const subjects = this.subjects.get(message) ?? new Set();
    this.subjects.set(message, subject === undefined ? subjects : subjects.add(subject));
  }

  /** Each is one line, with no control character, as it quotes the upstream and is shown in a terminal and a comment. */
  all(): string[] {
    return [...this.subjects].map(([message, subjects]) =>
      `${subjects.size > 0 ? `${[...subjects].join(', ')}: ` : ''}${message}`.replace(
        /[\p{Cc}\p{Cs}\u2028\u2029]+/gu,
        ' ',
      ),
    );
  }
}
