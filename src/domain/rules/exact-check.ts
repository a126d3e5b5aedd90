// Checks a solver's solutions in exact arithmetic. A solver works to a tolerance, and returns zeros if it times out.

import { fits, type Maximise } from './program.js';

/** A solution that violates a row is replaced by `start`, unproven. So is a claim of infeasibility that `start` refutes. */
export function withExactCheck(maximise: Maximise): Maximise {
  return (program, gains, start) => {
    if (program.rows.some((row) => row.terms.length === 0 && !fits(row, [])))
      return { values: undefined, proven: true };
    const { values, proven } = maximise(program, gains, start);
    const isValid = values ? program.rows.every((row) => fits(row, values)) : !start;
    return isValid ? { values, proven } : { values: start, proven: false };
  };
}
