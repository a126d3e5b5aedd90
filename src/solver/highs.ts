// Solves the domain's integer programs with HiGHS.

import { createRequire } from 'node:module';
import type { Highs, Model, ModelData } from 'highs';
import { once } from '../domain/once.js';
import type { IntegerSolver, Program, Solution } from '../domain/rules/program.js';

const OPTIONS = {
  output_flag: false,
  // By default it stops within 0.01% of the optimum.
  mip_rel_gap: 0,
  // The default. At 1e-9 it misses feasible teams in about 1 of 100 problems with large costs. See rules/scaling.ts.
  mip_feasibility_tolerance: 1e-6,
  // The objective is an integer, so a solution within less than 1 of the bound is optimal.
  mip_abs_gap: 0.9,
  // On programs like ours these cost more time than they save.
  mip_allow_cut_separation_at_nodes: false,
  mip_pscost_minreliable: 0,
  mip_heuristic_effort: 0,
  mip_allow_restart: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
};

export const loadHighs = once((): Promise<Highs> => createRequire(import.meta.url)('highs')());

/** `deadline` is in milliseconds since 1970. */
export function solverOf(highs: Highs, deadline: number): IntegerSolver {
  const { modelStatus } = highs.constants;

  function run<Result>(data: ModelData, use: (model: Model) => Result): Result {
    return highs.withModel(data, (model) => {
      model.options.set({ ...OPTIONS, time_limit: Math.max(deadline - Date.now(), 1) / 1000 });
      return use(model);
    });
  }

  /** HiGHS throws on numerical trouble. Like a timeout, that proves nothing. */
  function solveForStatus(model: Model): number {
    try {
      return model.run().modelStatus;
    } catch (error) {
      if (error instanceof highs.errors.HighsError) return modelStatus.solveError;
      throw error;
    }
  }

  function search(program: Program, objective: readonly number[], start?: readonly number[]): Solution {
    const { data, columns } = modelOf(highs, program, objective, (column) => !program.continuous.has(column));
    return run(data, (model) => {
      if (start) model.setSolution({ colValue: columns.map((column) => start[column] ?? 0) });
      const status = solveForStatus(model);
      if (status === modelStatus.solveError) return { values: start, proven: false };
      if (status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible)
        return { values: undefined, proven: true };
      // After a timeout with no solution these are zeros, which are infeasible in all of our programs.
      const { colValue } = model.getSolution();
      const values = program.upperBounds.map(() => 0);
      for (const [index, column] of columns.entries()) {
        const value = colValue[index] ?? 0;
        values[column] = Math.abs(value - Math.round(value)) < 1e-6 ? Math.round(value) + 0 : value;
      }
      return { values, proven: status === modelStatus.optimal };
    });
  }

  return {
    duals: (program, objective) =>
      run(modelOf(highs, program, objective, () => false).data, (model) =>
        solveForStatus(model) === modelStatus.optimal ? [...model.getSolution().rowDual] : undefined,
      ),

    maximise(program, objective, start) {
      if (Date.now() >= deadline) return { values: start, proven: false };
      const { values, proven } = search(program, objective, start);
      if (!values || values.every(Number.isInteger)) return { values, proven };
      const upperBounds = values.map(
        (value, column) => (program.continuous.has(column) ? program.upperBounds[column] : value) ?? 0,
      );
      const integral = search({ ...program, upperBounds, continuous: new Set() }, objective);
      return integral.values
        ? { values: integral.values, proven: proven && integral.proven }
        : { values: start, proven: false };
    },
  };
}

/** Drops the columns fixed at 0, and lists the rest in `columns`. Column 0 stays, as HiGHS throws on an empty model. */
function modelOf(
  { constants, infinity }: Highs,
  { upperBounds, rows }: Program,
  objective: readonly number[],
  isInteger: (column: number) => boolean,
): { readonly data: ModelData; readonly columns: readonly number[] } {
  const columns = [...upperBounds.keys()].filter((column) => upperBounds[column] !== 0 || column === 0);
  const indexes = new Map(columns.map((column, index) => [column, index]));
  const matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  for (const { terms } of rows) {
    for (const [column, factor] of terms.filter(([each]) => upperBounds[each] !== 0)) {
      matrix.indices.push(indexes.get(column) as number);
      matrix.values.push(factor);
    }
    matrix.starts.push(matrix.values.length);
  }
  const size = { numCols: columns.length, numRows: rows.length };
  const data: ModelData = {
    ...size,
    sense: constants.objectiveSense.maximize,
    colCost: columns.map((column) => (upperBounds[column] && objective[column]) ?? 0),
    colLower: columns.map(() => 0),
    colUpper: columns.map((column) => upperBounds[column] as number),
    rowLower: rows.map(({ min }) => Math.max(min, -infinity)),
    rowUpper: rows.map(({ max }) => Math.min(max, infinity)),
    matrix: { ...size, ...matrix, format: 'csr' },
    integrality: columns.map((column) => constants.variableType[isInteger(column) ? 'integer' : 'continuous']),
  };
  return { data, columns };
}
