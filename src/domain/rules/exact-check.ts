// Checks a solver's solutions in exact arithmetic. A solver works to a tolerance, and returns zeros if it times out.

import { type Maximise, satisfiesRow } from './program.js';

/** An infeasible solution is replaced by `start`, unproven. So is "infeasible" itself, if `start` refutes it. */
export function withExactCheck(maximise: Maximise): Maximise {
  return (program, objective, start) => {
    if (program.rows.some((row) => row.terms.length === 0 && !satisfiesRow(row, [])))
      return { values: undefined, proven: true };
    const { values, proven } = maximise(program, objective, start);
    const isValid = values ? program.rows.every((row) => satisfiesRow(row, values)) : !start;
    return isValid ? { values, proven } : { values: start, proven: false };
  };
}
