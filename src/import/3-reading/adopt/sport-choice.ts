// Chooses the sport that an adopted sheet starts from.

import { quote } from '../../../domain/errors.js';
import { spelling } from '../../../domain/sport/names.js';
import { BLANK_SPORT } from '../../../domain/sport/read-sport.js';
import { CLASSIC, namesOf, OVERALL, type Sport } from '../../../domain/sport/sport.js';
import { SHIPPED_SPORTS, shippedSport } from '../../../sports/shipped.js';
import { VOCABULARY_SPORT } from '../../../sports/words.js';
import { unreadable } from '../../1-file/errors.js';
import { type Dictionary, GOALKEEPER, ownPosition, type PositionWord, rowsKnown } from '../positions.js';
import type { RosterState } from '../reading.js';
import { areLookalikes, isOtherSportsPosition } from '../vocabulary.js';

export const FOOTBALL = shippedSport(VOCABULARY_SPORT);
/** Its positions and skills are all the sheet's. */
export const CUSTOM: Sport = { ...BLANK_SPORT, skills: FOOTBALL.skills.filter(({ name }) => name === OVERALL) };
const MIN_KNOWN_SHARE = 4 / 5;
/** A sheet that has all of these is football's on less evidence, and its other words are asked about. */
const SPINE = [GOALKEEPER, 'defender', 'midfielder'];
const MIN_KNOWN_SHARE_WITH_SPINE = 1 / 2;
/** With so many rows in another sport's words, the rest only resemble football's. */
const OTHER_SPORTS_SHARE = 1 / 20;
/** So many rows without a midfielder are not football's. */
const ROWS_TO_BE_SURE = 20;
/** No squad has more, so a letter that would make it so means something else. */
const MAX_GOALKEEPERS = { share: 1 / 3, rows: 3 };

/**
 * An unused roster takes the sport that `--sport` names, or the shipped one that knows the most rows' positions, with
 * football first among equals, or else a blank one. `cells` counts the rows of each position, if the sheet has any rows.
 */
export function chooseSport(
  roster: RosterState,
  named: string | undefined,
  cells: ReadonlyMap<string, number> | undefined,
  dictionary: Dictionary,
  read: (cell: string, sport: Sport) => PositionWord[],
): { start: Sport; rivals: Sport[] } {
  if (named !== undefined) return { start: namedSport(named, roster), rivals: [] };
  if (!roster.isUnused || !cells) return { start: roster.sport, rivals: [] };

  const sports = [FOOTBALL, ...SHIPPED_SPORTS.filter((sport) => sport !== FOOTBALL && sport.name !== CLASSIC)];
  const rows = [...cells.values()].reduce((sum, count) => sum + count, 0);
  const letters = (sport: Sport, only?: string): number =>
    rowsKnown(cells, (cell) =>
      (cell.length === 1 ? read(cell, sport) : []).filter(({ position }) => position === (only ?? position)),
    );
  const isPlausible = (sport: Sport): boolean =>
    cells.size === 1 || letters(sport, GOALKEEPER) <= Math.max(MAX_GOALKEEPERS.rows, MAX_GOALKEEPERS.share * rows);
  const scores = sports.map((sport) => (isPlausible(sport) ? rowsKnown(cells, (cell) => read(cell, sport)) : 0));
  const most = Math.max(...scores);
  const strangersIn = (cell: string): string[] =>
    cell
      .split(/\s*[,;/]\s*/)
      .filter((word) => word.length > 1 && isOtherSportsPosition(word) && read(word, FOOTBALL).length === 0);
  const strangers = [...cells].filter(([cell]) => strangersIn(cell).length > 0);
  const strangeWords = [...new Set(strangers.flatMap(([cell]) => strangersIn(cell)))];
  // One short code proves nothing, as `DT` is also a coach.
  const areTelling = strangeWords.length > 1 || strangeWords.some((word) => word.length > 3);
  const strangeRows = strangers.reduce((sum, [, count]) => sum + count, 0);
  const isOtherSport = scores[0] === most && areTelling && strangeRows > OTHER_SPORTS_SHARE * rows;
  const known = new Set([...cells.keys()].map((cell) => read(cell, FOOTBALL)[0]?.position));
  const hasSpine = scores[0] === most && strangers.length === 0 && SPINE.every((position) => known.has(position));
  const enough = hasSpine ? MIN_KNOWN_SHARE_WITH_SPINE : MIN_KNOWN_SHARE;
  if (most < enough * rows || isOtherSport || areLookalikes(cells.keys())) return { start: CUSTOM, rivals: [] };

  // Football's vocabulary knows most words, but `Goalie` and `Defense` are ice hockey's own.
  const [start = FOOTBALL, ...equals] = sports.filter((_, index) => scores[index] === most);
  const ownWords = (sport: Sport): number =>
    [...cells.keys()].filter((cell) => ownPosition(read(cell, sport)[0]?.word ?? '', sport, dictionary)).length;
  const allWords = (sport: Sport): number => [...cells.keys()].flatMap((cell) => read(cell, sport)).length;
  const isRival = (sport: Sport): boolean => ownWords(sport) > ownWords(start) && allWords(sport) >= allWords(start);
  const rivals = cells.size > 1 ? equals.filter(isRival) : [];
  const [rival] = rivals;
  if (rival && rows >= ROWS_TO_BE_SURE && ownWords(start) <= 1) return { start: rival, rivals: [] };
  const isUnsupported = start === FOOTBALL && dictionary.isForeign && letters(start) > rows / 2;
  return { start, rivals: isUnsupported ? [...rivals, CUSTOM] : rivals };
}

function namedSport(name: string, { sport, isUnused }: RosterState): Sport {
  if (!isUnused && spelling(name) === spelling(sport.name)) return sport;
  const sports = [...SHIPPED_SPORTS, CUSTOM];
  const named = sports.find((each) => spelling(each.name) === spelling(name));
  if (!named) throw unreadable(`Invalid value for sport: ${quote(name)}. It is one of ${namesOf(sports).join(', ')}.`);
  if (isUnused) return named;
  const change = named === CUSTOM ? 'FILE.json' : named.name;
  throw unreadable(
    `--sport chooses the sport of a new roster, and this one is already ${sport.name}. Import the sheet into an empty database, with --sport ${named.name}. ` +
      `Or, if the stored players fit that sport, run "teamsheet sport ${change}" and import it without --sport.`,
  );
}
