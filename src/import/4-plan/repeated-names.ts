// Decides what a name on several rows means: namesakes, or one player of whom only one row counts. Each row is a player
// unless an option says otherwise, now or in an earlier import.

import { counted } from '../../domain/counted.js';
import { type RememberedReading, readingsOfKind } from '../../domain/readings.js';
import { answer, type Question } from '../3-reading/question.js';
import { type Choices, formatSame } from './choices.js';
import { type NameIndex, shortKeyOf } from './name-index.js';

/**
 * A reading's key is a name's `shortKeyOf`, so that no name outlasts an erased player. Its value is a rule: a value of
 * `--repeats`, and then the signatures of any rows to leave out before that applies.
 */
const KIND = 'repeats';
const EVERY_NAME = '*';
/** More names than this get one question between them. */
const FEW = 5;

export interface RepeatedName {
  readonly name: string;
  readonly lines: readonly number[];
  /** The lines that add a player. */
  readonly added: readonly number[];
}

export class RepeatRules {
  readonly learned: RememberedReading[] = [];
  private readonly rules: Map<string, string>;

  constructor(
    private readonly index: NameIndex,
    private readonly choices: Choices,
    remembered: readonly RememberedReading[],
  ) {
    this.rules = readingsOfKind(remembered, KIND);
    const { repeats } = choices;
    if (repeats) {
      const replaced = [...this.rules.keys()].filter((key) => index.repeatedNames.has(key));
      for (const key of [...replaced, EVERY_NAME]) this.learn(key, repeats);
    }
    for (const key of index.added) if (this.rules.has(key) || this.rules.has(EVERY_NAME)) this.learn(key, 'namesakes');
    for (const [key, skipped] of index.skipped) {
      const [kept, namesake] = index.playersNamed(key);
      const place = skipped.some(({ line }) => line < Number(kept?.line)) ? 'last' : 'first';
      const rule = [
        namesake || index.added.has(key) ? 'namesakes' : place,
        ...skipped.map(({ signature }) => signature),
      ];
      if (kept) this.learn(key, rule.join(' '));
    }
    for (const { name, oldName } of choices.same) {
      const key = shortKeyOf(name);
      if (key === shortKeyOf(oldName) && index.repeatedNames.has(key)) this.learn(key, 'last');
    }
  }

  /** Applies the rules that were given for one name. It comes before any matching. */
  applyByName(): void {
    for (const [key, rule] of this.rules) this.apply(key, rule);
  }

  /** Applies `--repeats` to any other name. When it is only remembered, it spares namesakes that the roster has. */
  applyToOther(key: string, storedNamesakes: number): void {
    const rule = this.rules.get(EVERY_NAME);
    if (rule && !this.rules.has(key) && (this.choices.repeats || storedNamesakes <= 1)) this.apply(key, rule);
  }

  /** The names that would still add a player beside another row's, once matching is over. */
  unsettled(): RepeatedName[] {
    const { index, choices } = this;
    return [...(choices.repeats === 'namesakes' ? [] : index.repeatedNames)].flatMap(([key, name]) => {
      const all = index.playersNamed(key).map(({ line }) => line);
      const lines = all.filter((line) => !('leftOutBecause' in (index.matches.get(line) ?? {})));
      const added = lines.filter((line) => !index.matches.has(line));
      return lines.length > 1 && added.length > 0 ? { name, lines, added } : [];
    });
  }

  private learn(key: string, value: string): void {
    this.rules.set(key, value);
    this.learned.push({ kind: KIND, key, value });
  }

  private apply(key: string, rule: string): void {
    const players = this.index.unmatched(key);
    if (players.length < 2) return;
    const [place, ...signatures] = rule.split(' ');
    const unskipped = players.filter(({ signature }) => !signatures.includes(String(signature)));
    const candidates = unskipped.length > 0 ? unskipped : players;
    const kept = new Set(place === 'namesakes' ? candidates : [candidates.at(place === 'first' ? 0 : -1)]);
    const leftOutBecause =
      signatures.length > 0
        ? 'an earlier import skipped that row of the name'
        : `the ${place} row of the name is the one that counts`;
    for (const player of players) if (!kept.has(player)) this.index.matches.set(player.line, { leftOutBecause });
  }
}

export function repeatQuestions(repeats: readonly RepeatedName[]): Question[] {
  if (repeats.length <= FEW && repeats.every(({ lines }) => lines.length <= FEW)) return repeats.map(questionAbout);
  const examples = repeats.slice(0, FEW).map(({ name }) => name);
  return [
    {
      kind: 'repeated-name',
      message: `${counted(repeats.length, 'name is', 'names are')} on several rows (${examples.join(', ')}${repeats.length > FEW ? ', …' : ''}), and each row was taken as a player. Is each name one person?`,
      answers: [
        answer('Yes, and the last row counts', ['repeats', 'last']),
        answer('Yes, and the first row counts', ['repeats', 'first']),
        answer('No, they are namesakes', ['repeats', 'namesakes']),
      ],
    },
  ];
}

function questionAbout({ name, lines, added }: RepeatedName): Question {
  const namesakes = added.length === lines.length ? added.slice(1) : added;
  return {
    kind: 'repeated-name',
    message: `${name} is on lines ${lines.join(', ')}, and each row was taken as a player. Is that one person?`,
    answers: [
      answer('Yes, and the last row counts', ['same', formatSame(name, name)]),
      answer('Yes, and the first row counts', ['skip', lines.slice(1).join()]),
      answer('No, they are namesakes', ['new', namesakes.join()]),
    ],
  };
}
