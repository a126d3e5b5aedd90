// Doubts about which sheet holds the players, and which columns their names and teams.

import { counted } from '../../../domain/counted.js';
import { quote } from '../../../domain/errors.js';
import type { CandidateColumn } from '../adopt/column-roles.js';
import { couldBeNames, isText, NAME_VARIETY, shareOfFullNames } from '../adopt/identity-columns.js';
import { isNameColumn, isTeamColumn } from '../columns.js';
import { answer } from '../question.js';
import {
  hintsAt,
  hintsAtName,
  isAboutSomethingElse,
  isHeadingFor,
  isNameHeading,
  kindOfNumber,
  onlyNames,
} from '../vocabulary.js';
import { type Doubt, examplesIn, MAX_CHOICES, mapTo, type Survey, titleOf, unreadColumns } from './survey.js';

const MAX_GROUPS = 40;
/** So many groups, most of them large enough to field a side, are a league's clubs under any heading. */
const LEAGUE = { clubs: 8, players: 5, share: 0.8 };

/** One for a column whose every row differs. */
function varietyOf({ profile }: CandidateColumn): number {
  return profile.values.size / profile.rowsWith(() => true);
}

/** Whether it sorts most of the rows into groups, by words that are about the players. */
function dividesRows(column: CandidateColumn, { roles }: Survey): boolean {
  const { values, filled } = column.profile;
  const repeats = values.size > 1 && values.size <= 0.75 * filled;
  return repeats && filled > roles.profile.rows / 2 && !isAboutSomethingElse(column.heading) && isText(column);
}

/** Whether the groups are few and have an unknown heading, as positions, levels and teams may. */
export function isGrouping(column: CandidateColumn, survey: Survey): boolean {
  return column.profile.values.size <= MAX_GROUPS && !kindOfNumber(column.heading) && dividesRows(column, survey);
}

/** If not even the names have a known heading, an unknown one is no sign that its column does not matter. */
export function hasUnknownHeadings({ columns }: Survey): boolean {
  return columns.some(
    (column) => isNameColumn(column) && !isNameHeading(column.heading) && !hintsAtName(column.heading),
  );
}

export function sheetChoice({ fuller, columns, roles }: Survey): Doubt[] {
  const [longest] = fuller;
  if (!longest) return [];
  return [
    {
      about: columns.filter(isNameColumn),
      message: `The sheet that was read has ${counted(roles.profile.rows, 'row')}, and "${quote(longest.name)}" has ${longest.players} names. Which lists the players?`,
      answers: fuller.slice(0, MAX_CHOICES).map(({ name }) => answer(quote(name), ['sheet', name])),
      asItIs: 'The one that was read',
    },
  ];
}

export function nameColumn(survey: Survey): Doubt[] {
  const [name, ...parts] = survey.columns.filter(isNameColumn);
  if (!name || name.isMapped || parts.length > 0) return [];
  const isRival = (other: CandidateColumn): boolean => {
    if (!couldBeNames(survey.roles, other)) return false;
    if (varietyOf(other) > 2 * varietyOf(name)) return shareOfFullNames(other) > 0.5;
    const isAsLikely =
      varietyOf(other) >= NAME_VARIETY * varietyOf(name) && shareOfFullNames(other) >= shareOfFullNames(name) - 0.2;
    return name.isGuess === true && !onlyNames('name', name.heading) && isAsLikely;
  };
  const rivals = unreadColumns(survey).filter(isRival).slice(0, MAX_CHOICES);
  if (rivals.length === 0) return [];
  const next = rivals.find(
    (other) => other.index === name.index + 1 && shareOfFullNames(name) + shareOfFullNames(other) < 0.5,
  );
  const joined =
    next &&
    answer(`${titleOf(name)} and ${titleOf(next)} together`, mapTo(name, 'first_name'), mapTo(next, 'last_name'));
  return [
    {
      about: [name],
      message: `The names were taken from the column ${titleOf(name)} (${examplesIn(name)}). Which column holds the players' names?`,
      answers: [joined ?? [], rivals.map((other) => answer(titleOf(other), mapTo(other, 'name')))].flat(),
      asItIs: titleOf(name),
    },
  ];
}

export function teamColumn(survey: Survey): Doubt[] {
  const team = survey.columns.find(isTeamColumn);
  if (team) {
    if (!team.isGuess || onlyNames('team', team.heading)) return [];
    return [
      {
        about: [team],
        message: `The column ${titleOf(team)} (${examplesIn(team)}) was read as the players' teams. Do they play in those?`,
        answers: [answer('No, ignore it', mapTo(team, 'ignore'))],
        asItIs: 'Yes, they are their teams',
      },
    ];
  }
  const isUnknown = hasUnknownHeadings(survey) && survey.columns.some(({ role }) => role === 'position');
  // In a club, most players are of one country, and many countries have one player.
  const areNations = ({ heading, profile: { values, filled } }: CandidateColumn): boolean =>
    isHeadingFor('country', heading) &&
    values.size <= Math.min(MAX_GROUPS, 0.4 * filled) &&
    Math.max(...values.values()) <= filled / 2;
  const areTeams = (column: CandidateColumn): boolean =>
    isUnknown && isGrouping(column, survey) && column.profile.shareOf((cell) => cell.length > 2) > 0.5;
  const areClubs = (column: CandidateColumn): boolean => {
    const { values } = column.profile;
    const squads = [...values.values()].filter((rows) => rows >= LEAGUE.players).length;
    const isLeague = squads >= Math.max(LEAGUE.clubs, LEAGUE.share * values.size);
    return isLeague && !kindOfNumber(column.heading) && dividesRows(column, survey);
  };
  // `Team captain` and `Team shirt` have too few values.
  const isHinted = (column: CandidateColumn): boolean =>
    hintsAt('team', column.heading) &&
    column.profile.values.size >= LEAGUE.clubs &&
    varietyOf(column) < 0.75 &&
    dividesRows(column, survey);
  const candidates = unreadColumns(survey)
    .filter((each) => isHinted(each) || areNations(each) || areClubs(each) || areTeams(each))
    .slice(0, MAX_CHOICES);
  if (candidates.length === 0) return [];
  return [
    {
      about: candidates,
      message: `No column was read as teams, but ${candidates.map((each) => `${titleOf(each)} (${examplesIn(each)})`).join(' or ')} may hold them. Does it?`,
      answers: candidates.map((each) => answer(`${titleOf(each)} holds the teams`, mapTo(each, 'team'))),
      asItIs: 'The sheet has no teams',
    },
  ];
}

export function squadChoice({ earlierSquads }: Survey): Doubt[] {
  if (earlierSquads.length === 0) return [];
  return [
    {
      about: [],
      message: `A sheet like this was last put on ${earlierSquads[0]}. This one names no squad, so nobody joins one or gets a shirt number. Is it for a squad?`,
      answers: earlierSquads.map((name) => answer(`Yes, put every row on ${name}`, ['team', name])),
      asItIs: 'No, it is for no squad',
    },
  ];
}
