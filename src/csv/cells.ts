import type { Position } from '../domain/vocabulary.js';

const NO_VALUE = /^(|#?n\/?a|n\.a\.|null|nan|none|[-–—]{1,2})$/i;

const POSITION_WORDS: Readonly<Record<Position | 'goalkeeper', string>> = {
  goalkeeper: 'goalkeeper keeper goalie gk gkp g',
  defender:
    'defender defence defense d df def cb lcb rcb lb rb wb lwb rwb fb sw cd dc dl dr back fullback wingback ' +
    'centreback centerback centrehalf leftback rightback leftwingback rightwingback centraldefender sweeper',
  midfielder:
    'midfielder midfield m mf mid cm lcm rcm dm cdm ldm rdm am cam lam ram lm rm mc ml mr dmc amc ' +
    'centralmidfield centralmidfielder centremidfield defensivemidfield defensivemidfielder attackingmidfield ' +
    'attackingmidfielder leftmidfield leftmidfielder rightmidfield rightmidfielder',
  forward:
    'forward attack attacker striker winger f fw fwd att st ls rs ss cf lf rf lw rw centreforward centerforward ' +
    'secondstriker leftwing rightwing leftwinger rightwinger',
};
const POSITIONS_BY_WORD = new Map(
  Object.entries(POSITION_WORDS).flatMap(([position, words]) =>
    words.split(' ').map((word) => [word, position as Position | 'goalkeeper']),
  ),
);

/** What a spreadsheet would take for a formula, and the same after the apostrophes that guard it. */
const FORMULA = /^'*[=+\-@＝＋－＠]/;

export function isBlank(cell: string): boolean {
  return NO_VALUE.test(cell);
}

/** A position as football writes it. Of a list such as `RW/ST`, the first counts. */
export function positionIn(cell: string): Position | 'goalkeeper' | undefined {
  const first =
    narrowed(cell)
      .toLowerCase()
      .split(/[/,;|]/)[0] ?? '';
  const words = first.split(/[\s._-]+/).filter(Boolean);
  const isList = words.every((word) => POSITIONS_BY_WORD.has(word));
  return POSITIONS_BY_WORD.get(words.join('')) ?? (isList ? POSITIONS_BY_WORD.get(words[0] ?? '') : undefined);
}

/** The number in `80`, `80.0`, `80,0` or `8.0E+01`. Anything else comes back as it is, to be refused. */
export function numberIn(cell: string): number | string {
  const text = narrowed(cell);
  return /^\+?\d+([.,]0*|([.,]\d+)?e[+-]?0?\d)?$/i.test(text) ? Number(text.replace(',', '.')) : cell;
}

/** East Asian keyboards type full-width letters and digits. */
function narrowed(cell: string): string {
  return cell.replace(/[！-～]/g, (character) => character.normalize('NFKC'));
}

/** Makes a spreadsheet show text as text. `unguard` undoes it exactly. */
export function guard(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unguard(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
