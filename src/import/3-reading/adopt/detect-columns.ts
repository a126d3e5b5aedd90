// Infers what each column of an adopted sheet holds, from its heading and its values.

import { OPTIONAL_ATTRIBUTES, PLAYER_ATTRIBUTES } from '../../../domain/attributes.js';
import { spelling } from '../../../domain/sport/names.js';
import { nameIn, type Sport } from '../../../domain/sport/sport.js';
import { unreadable } from '../../1-file/errors.js';
import {
  duplicateColumnError,
  isDetail,
  type Mapping,
  mapKeyOf,
  mapNameOf,
  mayRepeat,
  type SheetColumn,
} from '../columns.js';
import { type Header, isExportHeader } from '../header.js';
import { isContact, isHeadingFor } from '../vocabulary.js';
import { parseValues, type WordValues } from '../word-values.js';
import { ColumnRoles } from './column-roles.js';
import { detectAvailability, detectExportedDetails, detectShirtNumber, detectTags } from './detail-columns.js';
import {
  detectNames,
  detectPositions,
  detectSpareName,
  detectTeam,
  guessNames,
  guessTeam,
} from './identity-columns.js';
import { detectCost, detectRatings, detectSportSkills, ratedShare } from './numeric-columns.js';
import type { SheetProfile } from './profile.js';
import type { RememberedColumns } from './remembered-columns.js';

/** Runs first, as the choice of sport depends on the positions, and the numeric columns depend on the sport. */
export function detectIdentityColumns(
  { headings, isMissing }: Pick<Header, 'headings' | 'isMissing'>,
  profile: SheetProfile,
  mapping: Mapping,
  sport: Sport,
  { values, remembered }: { values: WordValues; remembered?: RememberedColumns } = { values: parseValues([]) },
): ColumnRoles {
  const roles = new ColumnRoles(headings, profile, values);
  applyMapping(roles, mapping);
  remembered?.apply(roles);
  if (isExportHeader(headings, sport)) detectExportedDetails(roles, sport);
  for (const column of roles.unassigned()) {
    const { heading } = column;
    const attribute = OPTIONAL_ATTRIBUTES.find(
      (name) => spelling(name) === spelling(heading) && !isDetail(name) && !roles.has(name),
    );
    const isNumber = attribute && PLAYER_ATTRIBUTES[attribute].kind === 'number';
    if (attribute && (column.profile.filled === 0 || column.profile.isNumeric === isNumber))
      roles.assign(column, { role: attribute });
    else if (nameIn(sport.skills, heading) && (column.profile.filled === 0 || column.profile.isNumeric)) continue;
    else if (profile.rows === 0 && !roles.has('name') && isHeadingFor('name', heading))
      roles.assign(column, { role: 'name' });
    else if (column.profile.filled === 0) roles.ignore(column, 'empty');
    else if (spelling(heading) === 'id' && !roles.has('id')) roles.assign(column, { role: 'id' });
    else if (isContact(heading)) roles.ignore(column, 'contact details');
  }
  detectAvailability(roles, sport);
  detectTags(roles, sport);
  detectNames(roles);
  detectPositions(roles, sport);
  detectTeam(roles);
  guessNames(roles, !isMissing);
  if (isMissing) guessTeam(roles);
  detectSpareName(roles);
  return roles;
}

export function detectNumericColumns(
  roles: ColumnRoles,
  sport: Sport,
  { isRated = false, hasSquad = false } = {},
): SheetColumn[] {
  detectSportSkills(roles, sport);
  for (const column of roles.unassigned()) if (column.profile.filled === 0) roles.ignore(column, 'empty');
  detectShirtNumber(roles, hasSquad);
  detectCost(roles);
  detectRatings(roles, sport, isRated);
  return roles.columns;
}

function applyMapping(roles: ColumnRoles, mapping: Mapping): void {
  for (const column of roles.unassigned()) {
    const meaning = mapping.get(mapKeyOf(column));
    if (meaning === null) roles.ignore({ ...column, isMapped: true }, 'by --map');
    if (!meaning) continue;

    const field = mapNameOf(meaning);
    const duplicate = roles.columns.find(
      ({ role, skill }) =>
        role && role !== 'otherPositions' && !mayRepeat(role) && mapNameOf({ role, skill }) === field,
    );
    if (duplicate) throw duplicateColumnError(duplicate, column, field);
    if (
      meaning.role === 'skill' &&
      column.profile.filled > 0 &&
      column.profile.numbers === 0 &&
      ratedShare(column, roles) === 0
    )
      throw unreadable(
        `--map reads the column "${column.heading}" as the skill ${field}, but it holds no numbers. Say what each word is worth with --value WORD=NUMBER.`,
      );
    roles.assign({ ...column, isMapped: true }, meaning);
  }
}
