// Completes the SDL in schema/ with a sport's own words and its kind of number.

import { concatAST, type DocumentNode, isTypeExtensionNode, parse, visit } from 'graphql';
import { describeScale } from '../domain/checker.js';
import { hasOverall, OVERALL, type Sport, type Word } from '../domain/sport/sport.js';

/** The types whose members come from the sport, and so change with it. */
export const SPORT_TYPES: ReadonlySet<string> = new Set([
  'Position',
  'SkillName',
  'Ratings',
  'RatingsInput',
  'RatingsFilter',
  'PlayerSort',
]);

export function typeDefinitionsFor(sport: Sport, files: readonly string[]): DocumentNode {
  const { kind, definitions } = concatAST([...files, wordsOf(sport)].map((text) => parse(text, { noLocation: true })));
  // Extensions go last, so that a file which extends a type does not reorder the types or that type's fields.
  const ordered = definitions.toSorted((a, b) => Number(isTypeExtensionNode(a)) - Number(isTypeExtensionNode(b)));
  return withRatingTypes(sport, { kind, definitions: ordered });
}

/** Replaces `Rating` and `RatingFilter` with the types that fit the sport's scale. */
export function withRatingTypes(sport: Sport, document: DocumentNode): DocumentNode {
  const number = sport.scale.decimals > 0 ? 'Float' : 'Int';
  const types = new Map([
    ['Rating', number],
    ['RatingFilter', `${number}Filter`],
  ]);
  return visit(document, {
    NamedType: (node) => ({ ...node, name: { ...node.name, value: types.get(node.name.value) ?? node.name.value } }),
  });
}

/** Names are checked to be plain ASCII. A label can be anything, so it is only ever written as a quoted description. */
function wordsOf(sport: Sport): string {
  const { positions, skills, scale } = sport;
  const described = (description: string, member: string): string => `${JSON.stringify(description)} ${member}\n`;
  const values = (words: readonly Word[]): string =>
    words.map(({ name, label }) => described(label, name.toUpperCase())).join('');
  const ratings = skills.map(({ name, label }) => described(`The value in ${label}.`, `${name}: Rating`)).join('');
  const filters = skills.map(({ name, label }) => described(`By ${label}.`, `${name}: RatingFilter`)).join('');
  const sorts = (direction: string, suffix: string): string =>
    skills
      .map(({ name, label }) => described(`By ${label}, ${direction}.`, `RATINGS_${name.toUpperCase()}_${suffix}`))
      .join('');

  return `
    "Where a player plays."
    enum Position { ${values(positions)} }

    "Something a player can be good at."
    enum SkillName { ${values(skills)} }

    "A player's value in each skill, or null where it lacks the skill."
    type Ratings @requires(role: READER) { ${ratings} }

    "Sets the skills it names, each to ${describeScale(scale)}. Null removes a skill."
    input RatingsInput { ${ratings} }

    "Conditions on a player's skill values."
    input RatingsFilter { ${filters} }

    extend enum PlayerSort { ${sorts('ascending', 'ASC')} ${sorts('descending', 'DESC')} }

    "A number of players wanted in one position, for one skill."
    input RequirementInput @shorthand(scalar: "RequirementText") {
      "The position they play."
      position: Position!
      "The skill they are ranked by."
      mainSkill: ${hasOverall(sport) ? `SkillName = ${OVERALL.toUpperCase()}` : 'SkillName!'}
      "How many: 1 or more."
      numberOfPlayers: Int!
    }`;
}
