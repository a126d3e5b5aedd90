// Works out what each column of somebody's own sheet holds, from its heading and its values.

import { OPTIONAL_ATTRIBUTES, PLAYER_ATTRIBUTES } from '../../../domain/attributes.js';
import { spelling } from '../../../domain/sport/names.js';
import { nameIn, type Sport } from '../../../domain/sport/sport.js';
import { unreadable } from '../../2-rows/grid.js';
import { bothHold, type Mapping, mapNameOf, type SheetColumn } from '../columns.js';
import type { Header } from '../header.js';
import { isContact } from '../vocabulary.js';
import { Claims } from './column-roles.js';
import { claimNames, claimPositions, claimSpareName, claimTeam, guessNames, guessTeam } from './identity-columns.js';
import { claimCost, claimOwnSkills, claimRatings } from './numeric-columns.js';
import type { SheetSurvey } from './profile.js';

/** The columns that say who each row is. Which sport the sheet is of depends on these, and its ratings on the sport. */
export function claimPeople(
  { headings, isMissing }: Pick<Header, 'headings' | 'isMissing'>,
  survey: SheetSurvey,
  mapping: Mapping,
  sport: Sport,
): Claims {
  const claims = new Claims(headings, survey);
  claimMapped(claims, mapping);
  for (const column of claims.open()) {
    const { heading } = column;
    const attribute = OPTIONAL_ATTRIBUTES.find((name) => spelling(name) === spelling(heading) && !claims.has(name));
    const isNumber = attribute && PLAYER_ATTRIBUTES[attribute].kind === 'number';
    if (attribute && (column.survey.filled === 0 || column.survey.isNumeric === isNumber))
      claims.give(column, { role: attribute });
    else if (nameIn(sport.skills, heading) && (column.survey.filled === 0 || column.survey.isNumeric)) continue;
    else if (survey.rows === 0 && !claims.has('name') && claims.isHeaded('name', heading))
      claims.give(column, { role: 'name' });
    else if (column.survey.filled === 0) claims.ignore(column, 'empty');
    else if (spelling(heading) === 'id' && !claims.has('id')) claims.give(column, { role: 'id' });
    else if (isContact(heading)) claims.ignore(column, 'contact details');
  }
  claimNames(claims);
  claimPositions(claims, sport);
  claimTeam(claims);
  guessNames(claims, !isMissing);
  if (isMissing) guessTeam(claims);
  claimSpareName(claims);
  return claims;
}

export function claimNumbers(claims: Claims, sport: Sport): SheetColumn[] {
  claimOwnSkills(claims, sport);
  for (const column of claims.open()) if (column.survey.filled === 0) claims.ignore(column, 'empty');
  claimCost(claims);
  claimRatings(claims, sport);
  return claims.columns;
}

function claimMapped(claims: Claims, mapping: Mapping): void {
  for (const column of claims.open()) {
    const meaning = mapping.get(spelling(column.heading));
    if (meaning === null) claims.ignore(column, 'by --map');
    if (!meaning) continue;

    const field = mapNameOf(meaning);
    const rival = claims.columns.find(
      ({ role, skill }) => role && role !== 'otherPositions' && mapNameOf({ role, skill }) === field,
    );
    if (rival) throw bothHold(rival, column, field);
    if (meaning.role === 'skill' && column.survey.filled > 0 && column.survey.numbers === 0)
      throw unreadable(`--map reads the column "${column.heading}" as the skill ${field}, but it holds no numbers.`);
    claims.give({ ...column, isMapped: true }, meaning);
  }
}
