// Makes up players, for `teamsheet seed` and the page's sample roster.

import { rounded } from './decimals.js';
import { type PlayerDraft, readNewPlayer } from './player-input.js';
import { parseRequirement, placesByPosition } from './selection/request.js';
import { ANY, namesOf, OVERALL, type Position, type Sport, type Word } from './sport/sport.js';

const FIRST_NAMES = (
  'Ada Ali Ana Ben Bo Cleo Dara Eli Émile Fen Gus Hana Ida Ivo Jo Kai Lea Łucja Mia Nils ' +
  'Omar Pia Quinn Rae Sam Søren Tess Tom Uma Vic Wren Xia Yara Zoë'
).split(' ');
const NAME_STARTS = 'Al Bar Cor Dal Eld Fair Gar Hol Ing Jor Kel Lin Mar Nor Öz Pen Ros Sal Thor Val Wes'.split(' ');
const NAME_ENDS = 'berg brook dale den field ford gard holm ley mont ner ova rick son stad ton wick worth'.split(' ');

export const SAMPLE_SIZE = 60;
export const SAMPLE_TEAM_NAMES = ['Harbour Rovers', 'Hillside United', 'Northgate Athletic'] as const;

/** One in this many has a second position, where the sport allows that. */
const VERSATILE = 7;

/** The players in each squad of a playable sample, unless the sport's formations need more. */
const SQUAD_SIZE = SAMPLE_SIZE / SAMPLE_TEAM_NAMES.length;

interface Draw {
  readonly name: string;
  /** For each skill that the player has, its index and how far up the scale it is. */
  readonly percents: readonly (readonly [skill: number, percent: number])[];
}

/** The random part of a sample, which depends only on the number of skills. Stored samples are recognised by it. */
export function* sampleDraws(count: number, skillCount: number): Generator<Draw> {
  let state = 2026;
  const below = (bound: number): number => {
    state = (state * 48_271) % 2_147_483_647; // a Lehmer generator
    return state % bound;
  };
  const oneOf = <Item>(items: readonly Item[]): Item => items[below(items.length)] as Item;
  const skills = Array.from({ length: skillCount }, (_none, index) => index);

  for (let index = 0; index < count; index++) {
    const name = `${oneOf(FIRST_NAMES)} ${oneOf(NAME_STARTS)}${oneOf(NAME_ENDS)}`;
    const certain = oneOf(skills);
    const percents = skills
      .filter((skill) => skill === certain || below(2) === 0)
      .map((skill) => [skill, 30 + below(71)] as const);
    yield { name, percents };
  }
}

/** A made-up roster: for one sport, the same players in the same order every time. They take `positions` in turn. */
export function* samplePlayers(
  count: number,
  sport: Sport,
  positions: readonly Position[] = namesApartFrom(ANY, sport.positions),
): Generator<PlayerDraft> {
  const skillNames = sampleSkills(sport);
  const { min, max, decimals } = sport.scale;
  let index = 0;
  for (const { name, percents } of sampleDraws(count, skillNames.length)) {
    const skills = percents.map(([skill, percent]) => ({
      skill: skillNames[skill],
      value: rounded(min + ((max - min) * percent) / 100, decimals),
    }));
    const [position, second] = [index, index + 1].map((turn) => positions[turn % positions.length]);
    const isVersatile = sport.allowOtherPositions && second !== position && index % VERSATILE === VERSATILE - 1;
    yield readNewPlayer({ name, position, otherPositions: isVersatile ? [second] : [], skills }, sport);
    index++;
  }
}

export function sampleSkills({ skills }: Sport): string[] {
  return namesApartFrom(OVERALL, skills);
}

/**
 * The positions in each squad of a playable sample. One squad fills the sport's first formation, with its first
 * players, and the three together fill every formation.
 */
export function squadPositions(sport: Sport): Position[] {
  const positions = namesApartFrom(ANY, sport.positions);
  const formations = sport.formations.map(({ requirements }) =>
    placesByPosition(requirements.map((text) => parseRequirement(text, sport))),
  );
  const inFirst = (position: Position): number => formations[0]?.get(position) ?? 0;
  const needed = (position: Position): number =>
    Math.max(
      inFirst(position),
      ...formations.map((each) => Math.ceil((each.get(position) ?? 0) / SAMPLE_TEAM_NAMES.length)),
    );
  const repeated = (times: (position: Position) => number): Position[] =>
    positions.flatMap((position) => Array<Position>(times(position)).fill(position));

  const squad = [...repeated(inFirst), ...repeated((position) => needed(position) - inFirst(position))];
  const size = Math.max(SQUAD_SIZE, squad.length + needed(ANY));
  // Each substitute joins the position that has the fewest players for its places.
  const depthOf = (position: Position): number =>
    squad.filter((each) => each === position).length / Math.max(inFirst(position), 1);
  while (squad.length < size) squad.push(positions.reduce((a, b) => (depthOf(b) < depthOf(a) ? b : a)));
  return squad;
}

/** `any` and `overall` say least about a player, so they are used only where the sport has nothing else. */
function namesApartFrom(catchAll: string, words: readonly Word[]): string[] {
  return namesOf(words).filter((name) => name !== catchAll || words.length === 1);
}
