// Sheets and requests that are within every limit, and yet as costly as they can be made. The tests use them too.

const count = (length: number): number[] => Array.from({ length }, (_each, index) => index + 1);

export const SKILLS = count(100).map((n) => `s${n}`);
export const POSITIONS = count(49).map((n) => `p${n}`);
/** The input of `updateSport`. */
export const WIDE_SPORT = {
  skills: SKILLS.map((name) => ({ name })),
  positions: [...POSITIONS, 'any'].map((name) => ({ name })),
  formations: [],
  allowOtherPositions: true,
};
/** These players, the first of the sheet, each have one rating of 100. No other rating is over 99. */
export const STARS = 24;

export function ratingOf(player: number, skill: number): number {
  return player <= STARS && player === skill ? 100 : (Math.imul(player * 101 + skill, 2_654_435_761) >>> 8) % 100;
}

/** Players with 100 skills each. With other positions, each has all 48. */
export function wideSheet(players: number, hasOtherPositions = false): string {
  const others = hasOtherPositions ? POSITIONS.slice(1).join(';') : '';
  const rows = count(players).map((n) =>
    [`Player ${n}`, 'p1', others, 1 + (n % 9), ...SKILLS.map((_name, index) => ratingOf(n, index + 1))].join(),
  );
  return [['name', 'position', 'other_positions', 'cost', ...SKILLS].join(), ...rows].join('\n');
}

/** A league's sheet, for `--adopt`: about 44 bytes a row, with 25 players to a club. */
export function leagueSheet(players: number): string {
  const rows = count(players).map((n) =>
    [
      `Player ${n}`,
      ['GK', 'CB', 'CM', 'ST'][n % 4],
      `Club ${Math.ceil(n / 25)}`,
      ...count(5).map((skill) => ratingOf(n, skill)),
    ].join(),
  );
  return ['Name,Pos,Club,Pace,Shooting,Passing,Dribbling,Defending', ...rows].join('\n');
}

export function sheetOfColumns(columns: number): string {
  const extra = count(columns - 2);
  return `name,position,${extra.map((n) => `c${n}`)}\nIda,defender,${extra.map((n) => n % 100)}`;
}

const twoByEach = (skills: readonly string[]): string =>
  `requirements: [${skills.map((skill) => `{ position: ANY, mainSkill: ${skill.toUpperCase()}, numberOfPlayers: 2 }`)}]`;
const PICKS = '{ picks { player { id } } }';
/** Only the stars pass it. */
export const FILTER = `{ or: [${SKILLS.slice(0, 98).map((skill) => `{ ratings: { ${skill}: { gte: 100 } } }`)}] }`;

export const pickByEverySkill = (strategy: string): string =>
  `{ selectTeam(input: { ${twoByEach(SKILLS)} strategy: ${strategy} }) ${PICKS} }`;
export const filteredPick = (rules = ''): string =>
  `{ selectTeam(input: { ${twoByEach(SKILLS.slice(0, 10))} among: ${FILTER} ${rules} }) ${PICKS} }`;
export const FILTERED_SIDES = `{ splitSides(input: { sides: 2, among: ${FILTER} }) { sides { players { id } } } }`;
