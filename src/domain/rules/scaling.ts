// HiGHS treats a value within 1e-6 of an integer as an integer. Times a large cost or rating, that error exceeds 1, and
// a wrong team is reported optimal. This wraps a solver so that no coefficient above MAX_COEFFICIENT reaches it.

import { type IntegerSolver, type Program, type Row, type Solution, sumOf, type Terms, termsOf } from './program.js';

const MAX_COEFFICIENT = 50_000;
const BASE = 1000;

/**
 * The objective must be non-positive. A row's large coefficients are positive under a `max`, or negative over a `min`.
 */
export function withScaling(solver: IntegerSolver): IntegerSolver {
  /**
   * Checks each result in exact arithmetic, as a solver works to a tolerance, and returns zeros if it times out. An
   * infeasible solution is replaced by `start`, unproven. So is "infeasible" itself, if `start` refutes it.
   */
  function search(program: Program, objective: readonly number[], start?: readonly number[]): Solution {
    if (program.rows.some((row) => row.terms.length === 0 && !satisfiesRow(row, [])))
      return { values: undefined, proven: true };
    const split = splitIntoDigits(program, start);
    const found = solver.maximise(split.program, objective, split.start);
    const values = found.values?.slice(0, program.upperBounds.length);
    const isValid = values ? program.rows.every((row) => satisfiesRow(row, values)) : !start;
    return isValid ? { values, proven: found.proven } : { values: start, proven: false };
  }

  return {
    // Duals only guide pruning, and any duals give valid bounds, so scaling down is enough.
    duals(program, objective) {
      const scale = scaleOf(termsOf(objective), program);
      const scales = program.rows.map(({ terms }) => scaleOf(terms, program));
      const rows = program.rows.map((row, index) => divided(row, scales[index] ?? 1));
      const scaled = objective.map((factor) => factor / scale);
      return solver.duals({ ...program, rows }, scaled)?.map((dual, index) => (dual * scale) / (scales[index] ?? 1));
    },

    // Solves with a rounded objective, then adds an exact row that demands a better solution, until that is infeasible.
    maximise(program, objective, start) {
      const terms = termsOf(objective);
      const scale = scaleOf(terms, program);
      if (scale === 1) return search(program, objective, start);

      const rounded = objective.map((factor) => Math.round(factor / scale));
      const evaluate = (values: readonly number[]): number => sumOf(terms, values);
      let { values: best, proven } = search(program, rounded, start);
      if (start && best && evaluate(start) > evaluate(best)) best = start;
      while (best && proven && evaluate(best) < 0) {
        const better = { terms, min: evaluate(best) + 1, max: Number.POSITIVE_INFINITY };
        const found = search({ ...program, rows: [...program.rows, better] }, rounded);
        if (!found.values) return { values: best, proven: found.proven };
        ({ values: best, proven } = found);
      }
      return { values: best, proven };
    },
  };
}

function satisfiesRow(row: Row, values: readonly number[]): boolean {
  const sum = sumOf(row.terms, values);
  return sum >= row.min && sum <= row.max;
}

/** The divisor that makes the coefficients safe. Columns that are fixed at 0 never reach the solver. */
function scaleOf(terms: Terms, { upperBounds }: Program): number {
  const largest = terms.reduce((max, [at, factor]) => Math.max(max, upperBounds[at] ? Math.abs(factor) : 0), 0);
  return Math.max(1, largest / MAX_COEFFICIENT);
}

function divided({ terms, min, max }: Row, by: number): Row {
  return { terms: terms.map(([column, factor]) => [column, factor / by]), min: min / by, max: max / by };
}

/** Splits each row that has large coefficients into one for each digit, linked by new columns for the carries. */
function splitIntoDigits(program: Program, initial?: readonly number[]): { program: Program; start?: number[] } {
  const upperBounds = [...program.upperBounds];
  const start = initial && [...initial];
  let { continuous } = program;

  const rows = program.rows.flatMap((row) => {
    if (scaleOf(row.terms, program) === 1) return row;
    // Columns may stay continuous only while their optimum is sure to be integral, which digit rows spoil.
    if (row.terms.some(([column]) => continuous.has(column))) continuous = new Set();
    const sign = Number.isFinite(row.max) ? 1 : -1;
    const atMost = (terms: Terms, max: number): Row => ({
      terms: terms.filter(([, factor]) => factor !== 0),
      min: Number.NEGATIVE_INFINITY,
      max,
    });
    let limit = sign > 0 ? row.max : -row.min;
    let terms: Terms = row.terms.map(([column, factor]) => [column, Math.min(sign * factor, limit + 1)]);
    const digits: Row[] = [];
    while (limit >= BASE) {
      const carry = upperBounds.push(row.terms.length) - 1;
      const own: Terms = terms.map(([column, factor]) => [column, factor % BASE]);
      start?.push(Math.max(0, Math.ceil((sumOf(own, start) - (limit % BASE)) / BASE)));
      digits.push(atMost([...own, [carry, -BASE]], limit % BASE));
      terms = [...terms.map(([column, factor]) => [column, Math.floor(factor / BASE)] as const), [carry, 1]];
      limit = Math.floor(limit / BASE);
    }
    return [...digits, atMost(terms, limit)];
  });
  return { program: { upperBounds, rows, continuous }, start };
}
