// Reduced-cost fixing: keeps programs small by fixing at 0 the columns that cannot be in an optimal solution.

import { type IntegerSolver, type Program, type Solution, sumOf, termsOf } from './program.js';

/** How many of the most promising columns are tried first, beyond those that the linear relaxation uses. */
const CORE = 40;

export interface FixedSolution extends Solution {
  /** The program's `upperBounds`, with 0 for each column that is in no solution as good as this one. */
  readonly upperBounds: readonly number[];
}

/** The optimum over a few columns shows which of the others could improve on it. Usually few can. */
export function maximiseWithFixing(
  solver: IntegerSolver,
  program: Program,
  objective: readonly number[],
  start?: readonly number[],
): FixedSolution {
  const bounds = boundsOf(program, objective, solver.duals(program, objective) ?? []);
  const above = (floor: number, kept: readonly number[] = []): number[] =>
    program.upperBounds.map((upper, column) => ((bounds[column] as number) >= floor || kept[column] ? upper : 0));
  const terms = termsOf(objective);
  const toBeat = (values?: readonly number[]): number => (values ? sumOf(terms, values) + 1 : Number.NEGATIVE_INFINITY);
  const ranked = bounds.toSorted((a, b) => b - a);

  let best = start;
  for (let size = ranked.lastIndexOf(ranked[0] ?? 0) + CORE; ; size *= 3) {
    const enough = toBeat(best);
    const floor = Math.max(enough, ranked[size] ?? enough);
    const { values, proven } =
      floor > (ranked[0] ?? 0) && best
        ? { values: best, proven: true }
        : solver.maximise({ ...program, upperBounds: above(floor, best) }, objective, best);
    best = values;
    if (floor <= toBeat(best) || !proven)
      return { values, proven, upperBounds: values ? above(sumOf(terms, values), values) : [] };
  }
}

/**
 * For each column, an integer bound on the objective of any solution that uses it. Any duals give valid bounds (by
 * Lagrangian relaxation), so the solver's rounding cannot make them wrong.
 */
function boundsOf({ upperBounds, rows }: Program, objective: readonly number[], duals: readonly number[]): number[] {
  const reducedCosts = upperBounds.map((_upper, column) => objective[column] ?? 0);
  let [bound, magnitude] = [0, 1];
  for (const [index, { terms, min, max }] of rows.entries()) {
    const dual = duals[index] ?? 0;
    const term = dual * (dual > 0 ? max : min);
    if (!Number.isFinite(term)) continue;
    bound += term;
    magnitude += Math.abs(term);
    for (const [column, factor] of terms) (reducedCosts[column] as number) -= dual * factor;
  }
  for (const [column, cost] of reducedCosts.entries()) bound += Math.max(0, cost) * (upperBounds[column] as number);
  const rounding = 1e-9 * (magnitude + Math.abs(bound));
  return reducedCosts.map((cost, column) =>
    upperBounds[column] ? Math.floor(bound + Math.min(0, cost) + rounding) : Number.NEGATIVE_INFINITY,
  );
}
