// Short codes for positions, which fit a cell of the grid.

import { ANY, type Word } from '../sport.js';

/** A place of no particular position just says that the player is on. */
const PLAYING = '●';

/** By position: its initials if no earlier position has them, or else its first letter with a later one or a number. */
export function positionCodes(positions: readonly Word[]): Map<string, string> {
  const codes = new Map<string, string>();
  for (const [at, { name, label }] of positions.entries()) {
    const words = label.toUpperCase().match(/[\p{L}\p{N}]+/gu) ?? [];
    const [first = '', ...rest] = words.join('');
    const initials = words.slice(0, 2).map(([letter]) => letter);
    const candidates = [initials.join(''), ...rest.map((letter) => first + letter)];
    const free = candidates.find((code) => code && ![...codes.values()].includes(code));
    codes.set(name, name === ANY ? PLAYING : (free ?? `#${at + 1}`));
  }
  return codes;
}
