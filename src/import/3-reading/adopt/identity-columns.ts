// Finds the columns that say who a player is: its name, its positions and its team.

import { fold } from '../../../domain/fold.js';
import { LIMITS } from '../../../domain/limits.js';
import { BLANK_SPORT } from '../../../domain/sport/read-sport.js';
import type { Sport } from '../../../domain/sport/sport.js';
import { SHIPPED_SPORTS } from '../../../sports/shipped.js';
import { LANGUAGES } from '../../../sports/words.js';
import { hasNames } from '../columns.js';
import { dictionaryFor, readPositions, rowsKnown } from '../positions.js';
import { hintsAt, isAboutSomethingElse, kindOfNumber, wordKeyOf } from '../vocabulary.js';
import type { Claims, OpenColumn } from './column-roles.js';
import { surveyOf } from './profile.js';

/** The share of a column's rows that must be known positions, for it to be taken without a heading that says so. */
const MOSTLY = 0.8;
/** Fewer words are more likely to be a foot, a sex or a level. */
const FEWEST_TEAMS = 6;
const FEWEST_ON_A_TEAM = 3;

const CODES = new Map(
  LANGUAGES.flatMap(({ positionCodes }) =>
    Object.entries(positionCodes).map(([heading, codes]) => [wordKeyOf(heading), codes]),
  ),
);

/** Some games give positions as numbers, under a heading of their own. */
export function positionCodesOf(heading: string): Readonly<Record<string, string>> | undefined {
  return CODES.get(wordKeyOf(heading));
}

function isText({ survey }: OpenColumn): boolean {
  const cells = [...survey.values.keys()];
  return (
    !survey.isNumeric && cells.filter((cell) => /\p{L}/u.test(cell) && !/@|:\/\//.test(cell)).length > cells.length / 2
  );
}

export function claimNames(claims: Claims): void {
  if (claims.has('name') || (claims.has('firstName') && claims.has('lastName'))) return;
  const isOwn = (column: OpenColumn): boolean =>
    isText(column) && !hintsAt('team', column.heading) && !hintsAt('position', column.heading);
  const isPart = (column: OpenColumn): boolean =>
    isOwn(column) && (hintsAt('name', column.heading) || !column.heading.includes(' '));
  const first = claims.has('firstName') ? undefined : claims.best('firstName', isOwn, isPart);
  const last = claims.has('lastName') ? undefined : claims.best('lastName', isOwn, isPart);
  const whole = claims.best(
    'name',
    (column) => isOwn(column) && column.index !== first?.index && column.index !== last?.index,
  );

  const holds = (part: OpenColumn | undefined): boolean =>
    !part ||
    claims.shareOfRows((cells) => fold(cells[whole?.index ?? -1] ?? '').includes(fold(cells[part.index] ?? ''))) >=
      MOSTLY;
  const isMapped = claims.has('firstName') || claims.has('lastName');
  if (whole && !isMapped && holds(first) && holds(last) && !(first && last && whole.isGuess)) {
    claims.give(whole, { role: 'name' });
    return;
  }

  // `Nombre` beside `Apellido` is a first name, and `Nom` beside `Prénom` a last one.
  const given = first ?? (claims.has('firstName') ? undefined : whole);
  const family = last ?? (claims.has('lastName') || given === whole ? undefined : whole);
  if (given) claims.give(given, { role: 'firstName' });
  if (family) claims.give(family, { role: 'lastName' });
}

/** A player known by one name may have it in another column, and the usual ones empty. */
export function claimSpareName(claims: Claims): void {
  const named = claims.columns.filter((column) => hasNames([column]));
  if (named.some(({ index }) => surveyOf(claims.survey, index).filled === claims.survey.rows)) return;
  const column = claims.all('name', isText).find(({ isGuess }) => !isGuess);
  if (column) claims.give({ ...column, reason: 'where the name is empty' }, { role: 'spareName' });
}

function couldBeNames(claims: Claims, column: OpenColumn): boolean {
  const { heading, survey } = column;
  const repeats = Math.max(...survey.values.values());
  const digits = [...survey.values.keys()].filter((cell) => /\d/.test(cell)).length;
  const isVaried = repeats <= Math.max(2, survey.filled / 5) && survey.filled >= claims.survey.rows / 2;
  const isAboutPlayer = !isAboutSomethingElse(heading) && !kindOfNumber(heading);
  return isText(column) && isVaried && digits <= survey.values.size / 2 && isAboutPlayer;
}

/** With no heading to go by, names are the first column of text that is different on most rows, or else ids like `P1`. */
export function guessNames(claims: Claims, hasHeader: boolean): void {
  if ((['name', 'firstName', 'lastName'] as const).some((role) => claims.has(role))) return;
  const [column, next] = claims.open().filter((each) => couldBeNames(claims, each));
  if (!column) {
    const id = claims.columns.find(({ role, isMapped }) => role === 'id' && !isMapped);
    if (id && isText({ ...id, survey: surveyOf(claims.survey, id.index) }))
      claims.give({ ...id, isGuess: true }, { role: 'name' });
    return;
  }

  const isWord = (cell = ''): boolean => /^\p{Lu}\p{Ll}\S*$/u.test(cell);
  const isSplit =
    !hasHeader &&
    next?.index === column.index + 1 &&
    next.survey.values.size >= MOSTLY * Math.min(next.survey.filled, next.survey.mostTexts) &&
    claims.shareOfRows((cells) => isWord(cells[column.index]) && isWord(cells[next.index]?.split(' ')[0])) >= MOSTLY;
  claims.give({ ...column, isGuess: true }, { role: isSplit ? 'firstName' : 'name' });
  if (isSplit) claims.give({ ...next, isGuess: true }, { role: 'lastName' });
}

/** Without a header, teams are a column of several words that each have several rows. */
export function guessTeam(claims: Claims): void {
  if (claims.has('team') || claims.has('teams')) return;
  const column = claims.open().find((each) => {
    const { values, filled } = each.survey;
    return isText(each) && values.size >= FEWEST_TEAMS && filled >= values.size * FEWEST_ON_A_TEAM;
  });
  if (column) claims.give({ ...column, isGuess: true }, { role: 'team' });
}

export function claimPositions(claims: Claims, sport: Sport): void {
  const isSecondary = ({ heading }: OpenColumn): boolean =>
    claims.isHeaded('otherPositions', heading) ||
    (hintsAt('position', heading) && (hintsAt('otherPositions', heading) || /[^\d#][2-9]$/.test(heading)));
  for (const column of claims.open().filter((each) => isSecondary(each) && isText(each)))
    claims.give(column, { role: 'otherPositions' });
  if (claims.has('position')) return;

  const known = (column: OpenColumn): number => {
    const { values, filled, isNumeric } = column.survey;
    if (isNumeric) return positionCodesOf(column.heading) ? 1 : 0;
    // A few values are enough to judge by, and a column of names has thousands.
    const some = new Map([...values].slice(0, 100));
    const dictionary = dictionaryFor(some, BLANK_SPORT);
    const most = Math.max(
      ...[sport, ...SHIPPED_SPORTS].map((each) =>
        rowsKnown(some, (cell) =>
          readPositions(cell, each, dictionary).filter(({ word }) => !dictionary.any.has(fold(word))),
        ),
      ),
    );
    return (most / [...some.values()].reduce((a, b) => a + b, 0)) * Math.min(1, (2 * filled) / claims.survey.rows);
  };
  const mainWordsIn = ({ survey }: OpenColumn): string[] => [
    ...new Set([...survey.values.keys()].map((cell) => cell.split(/[/,;|]/)[0] ?? '')),
  ];
  const couldBe = (column: OpenColumn): boolean =>
    column.survey.isNumeric
      ? positionCodesOf(column.heading) !== undefined || claims.isFew(column)
      : mainWordsIn(column).length <= LIMITS.positions || known(column) > 0.5;

  const headed = claims.all('position', couldBe);
  // One or two letters can be anything, such as L and R for a foot, or M and F.
  const isTelling = (column: OpenColumn): boolean =>
    mainWordsIn(column).length > 2 || mainWordsIn(column).some((word) => word.length > 2);
  const unheaded = (): OpenColumn | undefined =>
    claims.open().find((each) => !isAboutSomethingElse(each.heading) && isTelling(each) && known(each) >= MOSTLY);
  const sure =
    headed.find((column) => !column.survey.isNumeric && known(column) >= MOSTLY) ??
    headed.find((column) => !column.survey.isNumeric && !column.isGuess);
  const other = sure ? undefined : unheaded();
  const column =
    sure ?? (other && { ...other, isGuess: true }) ?? headed.find((each) => !each.survey.isNumeric || !each.isGuess);
  if (column) claims.give(column, { role: 'position' });
}

export function claimTeam(claims: Claims): void {
  if (claims.has('team') || claims.has('teams')) return;
  const isPlain = ({ heading }: OpenColumn): boolean => !hintsAt('position', heading);
  const column =
    claims.best('team', (each) => isPlain(each) && !each.survey.isNumeric && (isText(each) || !each.isGuess)) ??
    claims.best('team', (each) => isPlain(each) && !each.isGuess && each.survey.ranges['.'].decimals === 0);
  if (column) claims.give(column, { role: wordKeyOf(column.heading) === 'teams' ? 'teams' : 'team' });
}
