// Detects the columns that hold a player's availability, tags and shirt number.

import { spelling } from '../../../domain/sport/names.js';
import { nameIn, type Sport } from '../../../domain/sport/sport.js';
import { replyIn } from '../availability.js';
import { columnFor, fieldsNamed, isTeamColumn } from '../columns.js';
import { areValidTags, parseShirtNumber, tagsIn } from '../detail-cells.js';
import {
  hintsAt,
  isAboutSomethingElse,
  isGender,
  isHeadingFor,
  isKnownHeading,
  isNegated,
  isOccasion,
  onlyNames,
  withoutVerb,
} from '../vocabulary.js';
import type { CandidateColumn, ColumnRoles } from './column-roles.js';

const MOSTLY = 0.8;
const MAX_GENDERS = 6;
const MAX_STATUSES = 12;
/** Shirts go up to 999, but a column that mostly passes this is a numbering of the players. */
const USUAL_SHIRT_NUMBER = 99;

export function isYesOrNo({ profile }: CandidateColumn): boolean {
  const isReply = (cell: string): boolean => replyIn(cell) !== undefined;
  return (
    profile.filled > 0 &&
    profile.values.size <= MAX_STATUSES &&
    profile.shareOf(isReply) >= (profile.isNumeric ? 1 : MOSTLY)
  );
}

/** Whether a yes under this heading means that the player does not play. Undefined if it is about something else. */
export function isAboutAbsence(heading: string): boolean | undefined {
  if (isHeadingFor('unavailable', withoutVerb(heading))) return true;
  if (isHeadingFor('available', withoutVerb(heading))) return false;
  if (isAboutSomethingElse(heading)) return undefined;
  if (hintsAt('unavailable', heading)) return !isNegated(heading);
  return hintsAt('available', heading) ? isNegated(heading) : undefined;
}

/** Such as `12 March` or `Present 12/3`, of which a sheet may have one for each week. */
export function isDatedAttendance(column: CandidateColumn): boolean {
  return isOccasion(column.heading) && isYesOrNo(column);
}

/** An export's columns are read even when they are empty, or hold numbers. */
export function detectExportedDetails(roles: ColumnRoles, sport: Sport): void {
  for (const column of roles.unassigned().filter(({ heading }) => !nameIn(sport.skills, heading))) {
    const fields = fieldsNamed([column.heading], new Map(), sport);
    if (fields.has('tags')) roles.assign(column, { role: 'tags' });
    if (fields.has('available') && (column.profile.filled === 0 || isYesOrNo(column)))
      roles.assign(column, { role: 'available' });
  }
}

export function detectAvailability(roles: ColumnRoles, sport: Sport): void {
  const columns = roles.unassigned().filter((column) => isYesOrNo(column) && !nameIn(sport.skills, column.heading));
  for (const role of ['available', 'unavailable'] as const) {
    const isReversed = role === 'unavailable';
    if (roles.columns.some((each) => each.role === 'available' && !each.isReversed !== isReversed)) continue;
    const about = columns.filter(
      ({ heading }) =>
        isAboutAbsence(heading) === isReversed &&
        (isHeadingFor(role, withoutVerb(heading)) ||
          onlyNames('available', heading) ||
          onlyNames('unavailable', heading)),
    );
    // Nobody plays who is either injured or suspended, but several columns of attendance are several days.
    const areDays = about.length > 1 && (!isReversed || about.some(({ heading }) => isOccasion(heading)));
    for (const column of areDays ? [] : about)
      roles.assign({ ...column, isGuess: !isHeadingFor(role, column.heading) }, { role: 'available', isReversed });
  }

  const status = roles.has('available') ? undefined : roles.unassigned().find(isStatus);
  if (status) roles.assign({ ...status, isGuess: true }, { role: 'available' });
  for (const column of roles.unassigned().filter(isDatedAttendance)) roles.ignore(column, 'attendance');
}

/** Whether its cells themselves say that some players are out, as `Injured` does. */
function isStatus(column: CandidateColumn): boolean {
  const { heading, profile } = column;
  if (profile.values.size > MAX_STATUSES || isOccasion(heading)) return false;
  const isHeaded = isHeadingFor('status', heading) || isHeadingFor('available', heading);
  return (
    profile.rowsWith((cell) => replyIn(cell) === 'out') > 0 &&
    (isHeaded || (isYesOrNo(column) && !isKnownHeading(heading)))
  );
}

export function detectTags(roles: ColumnRoles, sport: Sport): void {
  const areTags = ({ profile }: CandidateColumn): boolean =>
    !profile.isNumeric && profile.shareOf((cell) => areValidTags(tagsIn(cell, false), sport)) >= MOSTLY;
  const own = roles.unassigned().find((column) => spelling(column.heading) === 'tags' && areTags(column));
  if (own) roles.assign(own, { role: 'tags' });
  const areFew = (column: CandidateColumn): boolean => column.profile.values.size <= MAX_GENDERS && areTags(column);
  const areGenders = (column: CandidateColumn): boolean =>
    !isKnownHeading(column.heading) &&
    !isAboutSomethingElse(column.heading) &&
    areFew(column) &&
    column.profile.shareOf(isGender) >= MOSTLY;
  const unheaded = roles.has('tags') ? undefined : roles.unassigned().find(areGenders);
  const gender = roles.bestCandidate('gender', areFew) ?? (unheaded && { ...unheaded, isGuess: true });
  if (gender) roles.assign(gender, { role: 'tags' });
}

/** The reason for which such a column is not a rating. */
export const SHIRT_NUMBER = 'a shirt number';

/** A shirt number belongs to a membership, so it needs a column of teams, or the squad of `--team`. */
export function detectShirtNumber(roles: ColumnRoles, hasSquad: boolean): void {
  const held = columnFor(roles.columns, 'number');
  if (!hasSquad && !roles.columns.some(isTeamColumn)) {
    if (held?.isRemembered) roles.ignore({ ...held, isPassedOver: true }, `${SHIRT_NUMBER}, without a team`);
    return;
  }
  // An earlier import may have left the numbers out only for want of a team.
  for (const { index, heading, reason } of roles.columns)
    if (hasSquad && reason === SHIRT_NUMBER) roles.columns[index] = { index, heading };
  if (held) return;
  const isUsual = (cell: string): boolean => (parseShirtNumber(cell) ?? Number.NaN) <= USUAL_SHIRT_NUMBER;
  const areShirts = ({ heading, profile }: CandidateColumn): boolean => {
    if (hintsAt('number', heading)) return profile.shareOf((cell) => parseShirtNumber(cell) !== undefined) > 0.5;
    const countsRows = profile.isSequence && profile.numbers > 1;
    return !countsRows && profile.shareOf(isUsual) >= MOSTLY;
  };
  const column = roles.bestCandidate('number', areShirts);
  if (column) roles.assign(column, { role: 'number' });
}
