// HiGHS treats a value within 1e-6 of an integer as an integer. Times a large cost or rating, that error exceeds 1, and a
// wrong team is reported optimal. This wraps a solver so that no coefficient above LARGEST_SAFE reaches it.

import { withExactCheck } from './exact-check.js';
import { type IntegerSolver, type Program, type Row, sumOf } from './program.js';

const LARGEST_SAFE = 50_000;
const BASE = 1000;

/** No gain may be above 0. A row with large factors is either a `max` on positive ones, or a `min` on negative ones. */
export function withScaling(solver: IntegerSolver): IntegerSolver {
  const search = withExactCheck((program, gains, start) => {
    const split = inDigits(program, start);
    const { values, proven } = solver.maximise(split.program, gains, split.start);
    return { values: values?.slice(0, program.highest.length), proven };
  });

  return {
    // Prices only guide pruning, and any prices give valid bounds, so scaling down is enough.
    prices(program, gains) {
      const scale = scaleOf([...gains.entries()], program);
      const scales = program.rows.map(({ terms }) => scaleOf(terms, program));
      const rows = program.rows.map((row, index) => divided(row, scales[index] ?? 1));
      const scaled = gains.map((gain) => gain / scale);
      return solver.prices({ ...program, rows }, scaled)?.map((price, index) => (price * scale) / (scales[index] ?? 1));
    },

    // Large gains are rounded to find a good answer. Then it asks for a better one, by an exact row, until there is none.
    maximise(program, gains, start) {
      const terms = [...gains.entries()].filter(([, gain]) => gain !== 0);
      const scale = scaleOf(terms, program);
      if (scale === 1) return search(program, gains, start);

      const rounded = gains.map((gain) => Math.round(gain / scale));
      const worthOf = (values: readonly number[]): number => sumOf({ terms }, values);
      let { values: best, proven } = search(program, rounded, start);
      if (start && best && worthOf(start) > worthOf(best)) best = start;
      while (best && proven && worthOf(best) < 0) {
        const better = { terms, min: worthOf(best) + 1, max: Number.POSITIVE_INFINITY };
        const found = search({ ...program, rows: [...program.rows, better] }, rounded);
        if (!found.values) return { values: best, proven: found.proven };
        ({ values: best, proven } = found);
      }
      return { values: best, proven };
    },
  };
}

/** What the factors must be divided by to be safe. Columns that must be 0 never reach the solver. */
function scaleOf(terms: Row['terms'], { highest }: Program): number {
  const largest = terms.reduce((most, [column, factor]) => Math.max(most, highest[column] ? Math.abs(factor) : 0), 0);
  return Math.max(1, largest / LARGEST_SAFE);
}

function divided({ terms, min, max }: Row, by: number): Row {
  return { terms: terms.map(([column, factor]) => [column, factor / by]), min: min / by, max: max / by };
}

/** Splits each row that has large coefficients into one for each digit, linked by new columns for the carries. */
function inDigits(program: Program, given?: readonly number[]): { program: Program; start: number[] | undefined } {
  const highest = [...program.highest];
  const start = given && [...given];
  let { following } = program;

  const rows = program.rows.flatMap((row) => {
    if (scaleOf(row.terms, program) === 1) return row;
    // Columns may stay continuous only while their optimum is sure to be integral, which digit rows spoil.
    if (row.terms.some(([column]) => following.has(column))) following = new Set();
    const sign = Number.isFinite(row.max) ? 1 : -1;
    const atMost = (terms: Row['terms'], max: number): Row => ({
      terms: terms.filter(([, factor]) => factor !== 0),
      min: Number.NEGATIVE_INFINITY,
      max,
    });
    let limit = sign > 0 ? row.max : -row.min;
    let terms: Row['terms'] = row.terms.map(([column, factor]) => [column, Math.min(sign * factor, limit + 1)]);
    const digits: Row[] = [];
    while (limit >= BASE) {
      const carry = highest.push(row.terms.length) - 1;
      const own: Row['terms'] = terms.map(([column, factor]) => [column, factor % BASE]);
      start?.push(Math.max(0, Math.ceil((sumOf({ terms: own }, start) - (limit % BASE)) / BASE)));
      digits.push(atMost([...own, [carry, -BASE]], limit % BASE));
      terms = [...terms.map(([column, factor]) => [column, Math.floor(factor / BASE)] as const), [carry, 1]];
      limit = Math.floor(limit / BASE);
    }
    return [...digits, atMost(terms, limit)];
  });
  return { program: { highest, rows, following }, start };
}
