// Picks the best teams under rules, or finds why there is none, with any solver of integer programs.

import { fromSteps, greatestDivisor } from '../decimals.js';
import { LIMITS } from '../limits.js';
import { type Choice, choicesOf } from './choices.js';
import { smallestConflict } from './conflict.js';
import { maximiseNarrowly, type Narrowed } from './narrow.js';
import { holds, type PickOutcome, type PickProblem, type Places } from './problem.js';
import { type IntegerSolver, type Program, programOf, type Solution, sumOf } from './program.js';
import type { Rule } from './rules.js';
import { withScaling } from './scaling.js';

/** The aim of having the main skill, which comes first. */
const HAS_SKILL = 0;

export function pickUnderRules(problem: PickProblem, unchecked: IntegerSolver): PickOutcome {
  const { requirements, rules, count } = problem;
  const solver = withScaling(unchecked);
  const all = choicesOf(problem);
  // Mostly a team without fallbacks is possible. Looking there first makes a smaller program, with fewer aims.
  const skilled = all.filter(({ aims }) => aims[HAS_SKILL] === 1);
  const pools = skilled.length < all.length ? [skilled, all] : [all];
  const others = [...problem.others];
  const teams: { places: Places; proven: boolean }[] = [];

  for (let [choices] = pools; choices && teams.length < count; [choices] = pools) {
    const { values, proven } = inStages(programOf(choices, requirements, rules, others), choices, solver);
    if (!values && !proven) return { teams, isCutShort: true };
    if (!values) pools.shift();
    else {
      const taken = takenIn(choices, values);
      const places = taken.map(({ requirement, candidate }) => [requirement, candidate.id] as const);
      teams.push({ places, proven: proven && teams.every((team) => team.proven) });
      others.push(taken.map(({ candidate }) => candidate.id));
    }
  }
  return others.length > 0 ? { teams, isCutShort: false } : explain(problem, all, solver);
}

function takenIn(choices: readonly Choice[], values: readonly number[]): Choice[] {
  return choices.filter((_choice, column) => values[column] === 1);
}

/** Maximises each aim in turn, and then keeps it at its best by a row. One weighted sum of them all would lose precision. */
function inStages(program: Program, choices: readonly Choice[], solver: IntegerSolver): Solution {
  const rows = [...program.rows];
  const aims = (choices[0]?.aims ?? [])
    .map((_aim, at) => reduced(choices.map(({ aims }) => aims[at] ?? 0)))
    .filter((gains) => gains.some(Boolean));
  let best: Narrowed = { values: undefined, proven: true, highest: program.highest };
  for (const gains of aims.length > 0 ? aims : [choices.map(() => 0)]) {
    const terms = [...gains.entries()].filter(([, gain]) => gain !== 0);
    if (!best.values || sumOf({ terms }, best.values) < 0)
      best = maximiseNarrowly(solver, { ...program, highest: best.highest, rows }, gains, best.values);
    if (!best.values || !best.proven) break;
    rows.push({ terms, min: sumOf({ terms }, best.values), max: Number.POSITIVE_INFINITY });
  }
  return best;
}

/** Shifts the gains so that the largest is 0, and divides by their common divisor. Teams, being of one size, keep their order. */
function reduced(gains: readonly number[]): number[] {
  const most = gains.reduce((a, b) => Math.max(a, b));
  const divisor = greatestDivisor(gains.map((gain) => most - gain)) || 1;
  return gains.map((gain) => (gain - most) / divisor);
}

function explain({ requirements, rules }: PickProblem, choices: readonly Choice[], solver: IntegerSolver): PickOutcome {
  const solve = (some: readonly Rule[], gains: readonly number[]): Solution =>
    solver.maximise(programOf(choices, requirements, some, []), gains);
  const conflict = smallestConflict(rules, (some) => {
    const { values, proven } = solve(some, []);
    if (!values) return proven ? 'impossible' : 'unknown';
    const team = takenIn(choices, values).map(({ candidate }) => candidate);
    return rules.filter((rule) => holds(rule, team));
  });
  const withoutBudget = conflict.filter(({ kind }) => kind !== 'budget');
  const { values, proven } =
    withoutBudget.length < conflict.length
      ? solve(withoutBudget, reduced(choices.map(({ cost }) => -cost)))
      : { values: undefined, proven: false };
  const steps = values && proven ? takenIn(choices, values).reduce((sum, { cost }) => sum + cost, 0) : undefined;
  return { conflict, cheapest: steps === undefined ? undefined : fromSteps(steps, LIMITS.decimals) };
}
