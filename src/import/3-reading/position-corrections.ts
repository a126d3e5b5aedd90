// Parses `--position WORD=POSITION`, which overrides how a position word is read.

import { findWord, spelling } from '../../domain/sport/names.js';
import { namesOf, type Position, type Sport } from '../../domain/sport/sport.js';
import { unreadable } from '../1-file/errors.js';

/** `add` names a position that the sport lacks, if new ones are allowed. A list such as `a/b` gives several. */
export function parseCorrections(
  pairs: readonly string[],
  sport: Sport,
  add?: (word: string) => Position | undefined,
): Map<string, Position[]> {
  const corrections = new Map<string, Position[]>();
  for (const pair of pairs) {
    const at = pair.lastIndexOf('=');
    const words = pair
      .slice(at + 1)
      .split('/')
      .map((word) => word.trim());
    const positions = words.map((word) => findWord(sport.positions, word)?.name ?? (word ? add?.(word) : undefined));
    if (at < 1 || positions.includes(undefined)) {
      throw unreadable(
        `Invalid value for position: ${pair}. Write WORD=POSITION, where POSITION is one of ${namesOf(sport.positions).join(', ')}${add ? ', or a new one' : ''}.`,
      );
    }
    const word = spelling(pair.slice(0, at));
    if (String(corrections.get(word) ?? positions) !== String(positions))
      throw unreadable(`The position "${pair.slice(0, at)}" is given twice.`);
    corrections.set(word, positions as Position[]);
  }
  return corrections;
}

/** A correction that matches no word in the sheet is probably a typo, so it is an error. */
export function assertCorrectionsUsed(corrections: ReadonlyMap<string, unknown>, words: Iterable<string>): void {
  const used = new Set([...words].map(spelling));
  const unused = [...corrections.keys()].find((word) => !used.has(word));
  if (unused !== undefined) throw unreadable(`--position names the word "${unused}", which no row has as a position.`);
}
