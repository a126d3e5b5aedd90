// Decides what a name on several rows means: namesakes, or one player of whom only one row counts. Each row is a player
// unless an option says otherwise, now or in an earlier import.

import { counted } from '../../domain/counted.js';
import { type RememberedReading, readingsOfKind } from '../../domain/readings.js';
import { answer, type Question } from '../3-reading/question.js';
import { type Choices, formatSame } from './choices.js';
import { type NameIndex, type SheetPlayer, shortKeyOf } from './name-index.js';

/** A reading's key is a name's `shortKeyOf`, so that no name outlasts an erased player. */
const KIND = 'repeats';
const EVERY_NAME = '*';
/** So that one sheet's names cannot push out what is remembered of its columns. */
const MAX_LEARNED = 2_000;
/** More names than this get one question between them. */
const FEW = 5;

interface Rule {
  readonly keep: NonNullable<Choices['repeats']>;
  /** How many teams and positions the rows had between them. A row with one more may well be a newcomer's. */
  readonly places?: number;
  /** The signatures of rows that are left out before `keep` applies. */
  readonly skipped?: readonly string[];
}

export interface RepeatedName {
  readonly name: string;
  readonly lines: readonly number[];
  /** The lines that add a player. */
  readonly added: readonly number[];
}

export class RepeatRules {
  readonly learned: RememberedReading[] = [];
  private readonly remembered: Map<string, string>;

  /** Applies `--same NAME=NAME`, so it comes before any matching. */
  constructor(
    private readonly index: NameIndex,
    private readonly choices: Choices,
    remembered: readonly RememberedReading[],
  ) {
    this.remembered = readingsOfKind(remembered, KIND);
    if (choices.repeats) this.learn(EVERY_NAME, { keep: choices.repeats });
    for (const key of index.added.keys()) this.learn(key, { keep: 'namesakes' });
    for (const key of index.skipped.keys()) this.learnSkipped(key);
    for (const { name, oldName } of choices.same) {
      const key = shortKeyOf(name);
      if (key !== shortKeyOf(oldName) || !index.repeatedNames.has(key)) continue;
      this.learn(key, { keep: 'last' });
      this.apply(key, { keep: 'last' });
    }
  }

  /** Applies `--repeats`, or what is remembered. No remembered rule merges namesakes that the roster has. */
  applyTo(key: string, storedNamesakes: number): void {
    const players = this.index.unmatched(key);
    if (players.length < 2 || this.index.added.has(key)) return;
    const { repeats: keep } = this.choices;
    const places = countPlaces(players);
    if (keep && (places > 1 || this.remembered.has(key))) this.learn(key, { keep });
    const known = this.recall(key) ?? this.recall(EVERY_NAME);
    const recalled = known && (known.keep === 'namesakes' || places <= Number(known.places)) && known;
    const rule = keep ? { keep } : storedNamesakes <= 1 && !this.index.skipped.has(key) && recalled;
    if (rule) this.apply(key, rule);
  }

  /** The names that would still add a player beside another row's, once matching is over. */
  unsettled(): RepeatedName[] {
    const { index, choices } = this;
    return [...(choices.repeats === 'namesakes' ? [] : index.repeatedNames)].flatMap(([key, name]) => {
      const lines = index.keptLines(key);
      const added = lines.filter((line) => !index.matches.has(line));
      return lines.length > 1 && added.length > 0 ? { name, lines, added } : [];
    });
  }

  /** If the skipped rows change, it falls back on whether the row that stayed was the first or the last. */
  private learnSkipped(key: string): void {
    const skipped = this.index.skipped.get(key) ?? [];
    const [kept, namesake] = [...this.index.playersNamed(key), ...(this.index.added.get(key) ?? [])];
    if (!kept) return;
    const place = skipped.some(({ line }) => line < kept.line) ? 'last' : 'first';
    this.learn(key, {
      keep: namesake ? 'namesakes' : place,
      skipped: skipped.map(({ signature }) => String(signature)),
    });
  }

  private learn(key: string, { keep, skipped = [] }: Rule): void {
    const places = Math.max(1, countPlaces([...this.index.playersNamed(key), ...(this.index.skipped.get(key) ?? [])]));
    const value = [keep, places, ...skipped].join(' ');
    if (this.learned.length < MAX_LEARNED) this.learned.push({ kind: KIND, key, value });
  }

  private recall(key: string): Rule | undefined {
    const [keep, places, ...skipped] = this.remembered.get(key)?.split(' ') ?? [];
    return keep ? { keep: keep as Rule['keep'], places: Number(places), skipped } : undefined;
  }

  private apply(key: string, { keep, skipped = [] }: Rule): void {
    const players = this.index.unmatched(key);
    const unskipped = players.filter(({ signature }) => !skipped.includes(String(signature)));
    const candidates = unskipped.length > 0 ? unskipped : players;
    const kept = new Set(keep === 'namesakes' ? candidates : [candidates.at(keep === 'first' ? 0 : -1)]);
    const leftOutBecause =
      skipped.length > 0
        ? 'an earlier import skipped that row of the name'
        : `the ${keep} row of the name is the one that counts`;
    for (const player of players) if (!kept.has(player)) this.index.matches.set(player.line, { leftOutBecause });
  }
}

function countPlaces(players: readonly SheetPlayer[]): number {
  return new Set(players.map(({ position, teams }) => `${position} ${teams}`)).size;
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
