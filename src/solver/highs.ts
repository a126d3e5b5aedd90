// Solves the domain's integer programs with HiGHS.

import { createRequire } from 'node:module';
import type { Highs, Model, ModelData } from 'highs';
import type { IntegerSolver, Program, Solution } from '../domain/rules/program.js';

const OPTIONS = {
  output_flag: false,
  // By default it stops within 0.01% of the best.
  mip_rel_gap: 0,
  // The default. At 1e-9 it loses teams that fit, in about 1 of 100 problems with large costs. See scaling.ts.
  mip_feasibility_tolerance: 1e-6,
  // Every gain is whole, so an answer within less than 1 of the best is the best.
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

export function loadHighs(): Promise<Highs> {
  return createRequire(import.meta.url)('highs')();
}

/** `deadline` is in milliseconds since 1970. */
export function solverOf(highs: Highs, deadline: number): IntegerSolver {
  const { modelStatus } = highs.constants;

  function run<Result>(data: ModelData, use: (model: Model) => Result): Result {
    return highs.withModel(data, (model) => {
      model.options.set({ ...OPTIONS, time_limit: Math.max(deadline - Date.now(), 1) / 1000 });
      return use(model);
    });
  }

  /** HiGHS throws where it meets numerical trouble. That proves nothing, like running out of time. */
  function statusAfter(model: Model): number {
    try {
      return model.run().modelStatus;
    } catch (error) {
      if (error instanceof highs.errors.HighsError) return modelStatus.solveError;
      throw error;
    }
  }

  function search(program: Program, gains: readonly number[], start?: readonly number[]): Solution {
    const { data, columns } = modelOf(highs, program, gains, (column) => !program.following.has(column));
    return run(data, (model) => {
      if (start) model.setSolution({ colValue: columns.map((column) => start[column] ?? 0) });
      const status = statusAfter(model);
      if (status === modelStatus.solveError) return { values: start, proven: false };
      if (status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible)
        return { values: undefined, proven: true };
      // When time runs out before any is found, these are zeros, which fit no program of ours.
      const { colValue } = model.getSolution();
      const values = program.highest.map(() => 0);
      for (const [place, column] of columns.entries()) {
        const value = colValue[place] ?? 0;
        values[column] = Math.abs(value - Math.round(value)) < 1e-6 ? Math.round(value) + 0 : value;
      }
      return { values, proven: status === modelStatus.optimal };
    });
  }

  return {
    prices: (program, gains) =>
      run(modelOf(highs, program, gains, () => false).data, (model) =>
        statusAfter(model) === modelStatus.optimal ? [...model.getSolution().rowDual] : undefined,
      ),

    maximise(program, gains, start) {
      if (Date.now() >= deadline) return { values: start, proven: false };
      const { values, proven } = search(program, gains, start);
      if (!values || values.every(Number.isInteger)) return { values, proven };
      const highest = values.map(
        (value, column) => (program.following.has(column) ? program.highest[column] : value) ?? 0,
      );
      const whole = search({ ...program, highest, following: new Set() }, gains);
      return whole.values ? { values: whole.values, proven: proven && whole.proven } : { values: start, proven: false };
    },
  };
}

/** Drops the columns that must be 0, and lists the others in `columns`. Column 0 stays, if empty, as HiGHS throws on no columns. */
function modelOf(
  { constants, infinity }: Highs,
  { highest, rows }: Program,
  gains: readonly number[],
  isWhole: (column: number) => boolean,
): { readonly data: ModelData; readonly columns: readonly number[] } {
  const columns = [...highest.keys()].filter((column) => highest[column] !== 0 || column === 0);
  const places = new Map(columns.map((column, place) => [column, place]));
  const matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  for (const { terms } of rows) {
    for (const [column, factor] of terms.filter(([each]) => highest[each] !== 0)) {
      matrix.indices.push(places.get(column) as number);
      matrix.values.push(factor);
    }
    matrix.starts.push(matrix.values.length);
  }
  const size = { numCols: columns.length, numRows: rows.length };
  const data: ModelData = {
    ...size,
    sense: constants.objectiveSense.maximize,
    colCost: columns.map((column) => (highest[column] && gains[column]) ?? 0),
    colLower: columns.map(() => 0),
    colUpper: columns.map((column) => highest[column] as number),
    rowLower: rows.map(({ min }) => Math.max(min, -infinity)),
    rowUpper: rows.map(({ max }) => Math.min(max, infinity)),
    matrix: { ...size, ...matrix, format: 'csr' },
    integrality: columns.map((column) => constants.variableType[isWhole(column) ? 'integer' : 'continuous']),
  };
  return { data, columns };
}
