// Detects the columns that identify a player: its name, its positions and its team.

import { fold } from '../../../domain/fold.js';
import { LIMITS } from '../../../domain/limits.js';
import { findWord } from '../../../domain/sport/names.js';
import type { Sport } from '../../../domain/sport/sport.js';
import { SHIPPED_SPORTS } from '../../../sports/shipped.js';
import { LANGUAGES } from '../../../sports/words.js';
import { isNameColumn, isTeamColumn } from '../columns.js';
import { dictionaryFor, parsePositions } from '../positions.js';
import {
  hintsAt,
  isAboutSomethingElse,
  isCognateOfPosition,
  isHeadingFor,
  isKeyOfTeam,
  isOtherSportsPosition,
  isRank,
  kindOfNumber,
  mentionsRating,
  wordKeyOf,
} from '../vocabulary.js';
import type { CandidateColumn, ColumnRoles } from './column-roles.js';
import { isAmongRatings, ratedShare } from './numeric-columns.js';
import { profileOf } from './profile.js';

/** The share of a column's rows that must be known positions, for it to be used without a known heading. */
const MOSTLY = 0.8;
/** First names and surnames repeat, but this share of a column of either is distinct. */
export const NAME_VARIETY = 0.6;
/** A column with fewer distinct values is more likely to be a preferred foot, a gender or a level. */
const MIN_TEAMS = 6;
const MIN_PLAYERS_PER_TEAM = 3;
const MIN_SQUAD = 5;
/** Position codes have few distinct values, whereas a place in a ranking differs on every row. */
const MAX_POSITION_CODES = 15;

const CODES = new Map(
  LANGUAGES.flatMap(({ positionCodes }) =>
    Object.entries(positionCodes).map(([heading, codes]) => [wordKeyOf(heading), codes]),
  ),
);

/** Some games give positions as numbers, under a heading of their own. */
export function positionCodesOf(heading: string): Readonly<Record<string, string>> | undefined {
  return CODES.get(wordKeyOf(heading));
}

export function isText({ profile }: CandidateColumn): boolean {
  const cells = [...profile.values.keys()];
  return (
    !profile.isNumeric && cells.filter((cell) => /\p{L}/u.test(cell) && !/@|:\/\//.test(cell)).length > cells.length / 2
  );
}

export function detectNames(roles: ColumnRoles): void {
  if (roles.has('name') || (roles.has('firstName') && roles.has('lastName'))) return;
  const isOwn = (column: CandidateColumn): boolean =>
    isText(column) && !hintsAt('team', column.heading) && !hintsAt('position', column.heading);
  const isPart = (column: CandidateColumn): boolean =>
    isOwn(column) && (hintsAt('name', column.heading) || !column.heading.includes(' '));
  const first = roles.has('firstName') ? undefined : roles.bestCandidate('firstName', isOwn, isPart);
  const last = roles.has('lastName') ? undefined : roles.bestCandidate('lastName', isOwn, isPart);
  const wholes = roles.candidates(
    'name',
    (column) => isOwn(column) && column.index !== first?.index && column.index !== last?.index,
  );
  // Such as `QB_1_Ana_Ruiz`, `ruizan01` or `ana-ruiz`.
  const areCodes = ({ profile }: CandidateColumn): boolean =>
    profile.shareOf((cell) => /_|^\S*\d\S*$|^[a-z]+(-[a-z]+)+$/.test(cell)) >= MOSTLY;
  const whole = wholes.find((column) => !areCodes(column)) ?? (first && last ? undefined : wholes[0]);

  const wholeContains = (part: CandidateColumn | undefined): boolean =>
    !part ||
    roles.shareOfRows((cells) => fold(cells[whole?.index ?? -1] ?? '').includes(fold(cells[part.index] ?? ''))) >=
      MOSTLY;
  const isMapped = roles.has('firstName') || roles.has('lastName');
  if (whole && !isMapped && wholeContains(first) && wholeContains(last) && !(first && last && whole.isGuess)) {
    roles.assign(whole, { role: 'name' });
    return;
  }

  // `Nombre` beside `Apellido` is a first name, and `Nom` beside `Prénom` a last one.
  const given = first ?? (roles.has('firstName') ? undefined : whole);
  const family = last ?? (roles.has('lastName') || given === whole ? undefined : whole);
  if (given) roles.assign(given, { role: 'firstName' });
  if (family) roles.assign(family, { role: 'lastName' });
}

/** A player known by one name may have it in another column, and the usual ones empty. */
export function detectSpareName(roles: ColumnRoles): void {
  const named = roles.columns.filter(isNameColumn);
  if (named.some(({ index }) => profileOf(roles.profile, index).filled === roles.profile.rows)) return;
  const column = roles.candidates('name', isText).find(({ isGuess }) => !isGuess);
  if (column) roles.assign({ ...column, reason: 'where the name is empty' }, { role: 'spareName' });
}

export function couldBeNames(roles: ColumnRoles, column: CandidateColumn): boolean {
  const { heading, profile } = column;
  const repeats = Math.max(...profile.values.values());
  const digits = [...profile.values.keys()].filter((cell) => /\d/.test(cell)).length;
  const isVaried = repeats <= Math.max(2, profile.filled / 5) && profile.filled >= roles.profile.rows / 2;
  const isAboutPlayer = !isAboutSomethingElse(heading) && !kindOfNumber(heading);
  return isText(column) && isVaried && digits <= profile.values.size / 2 && isAboutPlayer;
}

/** The share of cells with two to four capitalised words. */
export function shareOfFullNames({ profile }: CandidateColumn): number {
  return profile.shareOf((cell) => /^\p{Lu}[^\s\d]*( [^\s\d]+){0,2} \p{Lu}[^\s\d]*$/u.test(cell));
}

/** Without a known heading, the names are the first text column that differs on most rows, or else ids like `P1`. */
export function guessNames(roles: ColumnRoles, hasHeader: boolean): void {
  if (roles.columns.some(isNameColumn)) return;
  const [column, next] = roles.unassigned().filter((each) => couldBeNames(roles, each));
  if (!column) {
    const id = roles.columns.find(({ role, isMapped }) => role === 'id' && !isMapped);
    if (id && isText({ ...id, profile: profileOf(roles.profile, id.index) }))
      roles.assign({ ...id, isGuess: true }, { role: 'name' });
    return;
  }

  const isWord = (cell = ''): boolean => /^\p{Lu}\p{Ll}\S*$/u.test(cell);
  const isSplit =
    !hasHeader &&
    next?.index === column.index + 1 &&
    next.profile.values.size >= NAME_VARIETY * Math.min(next.profile.filled, next.profile.maxTexts) &&
    roles.shareOfRows((cells) => isWord(cells[column.index]) && isWord(cells[next.index]?.split(' ')[0])) >= MOSTLY;
  roles.assign({ ...column, isGuess: true }, { role: isSplit ? 'firstName' : 'name' });
  if (isSplit) roles.assign({ ...next, isGuess: true }, { role: 'lastName' });
}

/** Without a header, teams are a column of several words that each have several rows. */
export function guessTeam(roles: ColumnRoles): void {
  if (roles.columns.some(isTeamColumn)) return;
  const column = roles.unassigned().find((each) => {
    const { values, filled } = each.profile;
    return isText(each) && values.size >= MIN_TEAMS && filled >= values.size * MIN_PLAYERS_PER_TEAM;
  });
  if (column) roles.assign({ ...column, isGuess: true }, { role: 'team' });
}

/** The share of a column's rows that some sport knows as positions. A column that is mostly empty counts for less. */
export function shareOfPositions({ heading, profile }: CandidateColumn, roles: ColumnRoles, sport: Sport): number {
  if (profile.isNumeric) return positionCodesOf(heading) ? 1 : 0;
  // Such as `F1` and `D2`, which are age groups or divisions unless the heading says otherwise.
  if (!hintsAt('position', heading) && profile.shareOf((cell) => /^[A-Z]\d$/.test(cell)) >= MOSTLY) return 0;
  // A few values are enough to judge by, and a column of names has thousands.
  const some = new Map([...profile.values].slice(0, 100));
  const dictionary = dictionaryFor(some);
  const isKnownIn = (each: Sport, cell: string): boolean => {
    const [main, ...others] = parsePositions(cell, each, dictionary).filter(
      ({ word }) => !dictionary.any.has(fold(word)) || isOtherSportsPosition(word),
    );
    // A bilingual form gives the word that is known second.
    const isTranslated = others.some(({ word }) => word.length > 3 && isOtherSportsPosition(word));
    return main !== undefined && (main.position !== undefined || isOtherSportsPosition(main.word) || isTranslated);
  };
  const most = Math.max(
    ...[sport, ...SHIPPED_SPORTS].map((each) =>
      [...some].reduce((sum, [cell, rows]) => sum + (isKnownIn(each, cell) ? rows : 0), 0),
    ),
  );
  return (
    (most / [...some.values()].reduce((a, b) => a + b, 0)) * Math.min(1, (2 * profile.filled) / roles.profile.rows)
  );
}

export function detectPositions(roles: ColumnRoles, sport: Sport): void {
  const isSecondary = ({ heading }: CandidateColumn): boolean =>
    isHeadingFor('otherPositions', heading) ||
    (hintsAt('position', heading) && (hintsAt('otherPositions', heading) || /[^\d#][2-9]$/.test(heading)));
  for (const column of roles.unassigned().filter((each) => isSecondary(each) && isText(each)))
    roles.assign(column, { role: 'otherPositions' });
  if (roles.has('position')) return;

  const knownShare = (column: CandidateColumn): number => shareOfPositions(column, roles, sport);
  const mainWordsIn = ({ profile }: CandidateColumn): string[] => [
    ...new Set([...profile.values.keys()].map((cell) => cell.split(/[/,;|]/)[0] ?? '')),
  ];
  // Over numbers, `R` and `P` are runs and points, and not a role or a position.
  const couldBe = (column: CandidateColumn): boolean =>
    column.profile.isNumeric
      ? positionCodesOf(column.heading) !== undefined ||
        (!/^[a-z]$/i.test(column.heading) &&
          column.profile.values.size <= Math.min(MAX_POSITION_CODES, column.profile.filled / 2) &&
          !isAmongRatings(column, roles))
      : mainWordsIn(column).length <= LIMITS.positions || knownShare(column) > 0.5;

  const headed = roles.candidates('position', couldBe);
  // One or two letters can be anything, such as L and R for a foot, or M and F.
  const isDistinctive = (column: CandidateColumn): boolean =>
    mainWordsIn(column).length > 2 ||
    mainWordsIn(column).some((word) => word.length > 2) ||
    /^p$/i.test(column.heading);
  // The grades A to F are all positions in some language.
  const isGraded = (column: CandidateColumn): boolean =>
    ratedShare(column, roles) >= MOSTLY &&
    (mentionsRating(column.heading) || isRank(column.heading) || findWord(sport.skills, column.heading) !== undefined);
  const isLettered = ({ profile: { values } }: CandidateColumn): boolean =>
    'ABCDEFGH'.startsWith([...values.keys()].sort().join(''));
  // A few words that many rows share need less to be known, unless they may be sizes or groups.
  const enough = ({ heading, profile: { values, filled } }: CandidateColumn): number =>
    values.size > 2 && values.size <= Math.min(MAX_POSITION_CODES, filled / 3) && !kindOfNumber(heading)
      ? 2 / 3
      : MOSTLY;
  const unheaded = (): CandidateColumn | undefined =>
    roles
      .unassigned()
      .find(
        (each) =>
          !isAboutSomethingElse(each.heading) &&
          !isGraded(each) &&
          !isLettered(each) &&
          isDistinctive(each) &&
          knownShare(each) >= enough(each),
      );
  const sure =
    headed.find((column) => !column.profile.isNumeric && knownShare(column) >= MOSTLY) ??
    headed.find((column) => !column.profile.isNumeric && !column.isGuess);
  const other = sure ? undefined : unheaded();
  const cognate = roles.unassigned().find((each) => isCognateOfPosition(each.heading) && isText(each) && couldBe(each));
  const guess = other ?? cognate;
  const column =
    sure ?? (guess && { ...guess, isGuess: true }) ?? headed.find((each) => !each.profile.isNumeric || !each.isGuess);
  if (column) roles.assign(column, { role: 'position' });
}

export function detectTeam(roles: ColumnRoles): void {
  if (roles.columns.some(isTeamColumn)) return;
  const isPlain = ({ heading }: CandidateColumn): boolean => !hintsAt('position', heading);
  const column =
    roles.bestCandidate(
      'team',
      (each) => isPlain(each) && !each.profile.isNumeric && (isText(each) || !each.isGuess),
    ) ??
    roles.bestCandidate('team', (each) => isPlain(each) && !each.isGuess && each.profile.ranges['.'].decimals === 0);
  if (column) roles.assign(column, { role: wordKeyOf(column.heading) === 'teams' ? 'teams' : 'team' });
  const guess = column
    ? undefined
    : (roles.unassigned().find(areTeamKeys) ?? roles.bestCandidate('country', areSquads));
  if (guess) roles.assign({ ...guess, isGuess: true }, { role: 'team' });
}

/** A table from a database has only the key of each player's team. */
function areTeamKeys({ heading, profile: { values, filled } }: CandidateColumn): boolean {
  return isKeyOfTeam(heading) && values.size > 1 && filled >= values.size * MIN_PLAYERS_PER_TEAM;
}

/** A tournament's squads are of much the same size, as the nationalities in a club or a league are not. */
function areSquads({ profile }: CandidateColumn): boolean {
  const sizes = [...profile.values.values()];
  return sizes.length > 1 && Math.min(...sizes) >= Math.max(MIN_SQUAD, 0.6 * Math.max(...sizes));
}
