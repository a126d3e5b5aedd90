import type { PlayerDraft } from './player-input.js';
import { POSITIONS, SKILL_NAMES } from './vocabulary.js';

const FIRST_NAMES = (
  'Ada Ali Ana Ben Bo Cleo Dara Eli Émile Fen Gus Hana Ida Ivo Jo Kai Lea Łucja Mia Nils ' +
  'Omar Pia Quinn Rae Sam Søren Tess Tom Uma Vic Wren Xia Yara Zoë'
).split(' ');
const NAME_STARTS = 'Al Bar Cor Dal Eld Fair Gar Hol Ing Jor Kel Lin Mar Nor Öz Pen Ros Sal Thor Val Wes'.split(' ');
const NAME_ENDS = 'berg brook dale den field ford gard holm ley mont ner ova rick son stad ton wick worth'.split(' ');

export const SAMPLE_TEAM_NAMES = ['Harbour Rovers', 'Hillside United', 'Northgate Athletic'] as const;

/** A made-up roster: the same players, in the same order, every time. */
export function* samplePlayers(count: number): Generator<PlayerDraft> {
  let state = 2026;
  const below = (bound: number): number => {
    state = (state * 48_271) % 2_147_483_647; // a Lehmer generator
    return state % bound;
  };
  const oneOf = <Item>(items: readonly Item[]): Item => items[below(items.length)] as Item;

  for (let index = 0; index < count; index++) {
    const name = `${oneOf(FIRST_NAMES)} ${oneOf(NAME_STARTS)}${oneOf(NAME_ENDS)}`;
    const certain = oneOf(SKILL_NAMES);
    const skills = SKILL_NAMES.filter((skill) => skill === certain || below(2) === 0).map((skill) => ({
      skill,
      value: 30 + below(71),
    }));
    yield { name, position: POSITIONS[index % POSITIONS.length] ?? 'defender', skills };
  }
}
