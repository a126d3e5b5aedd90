// V8 settings for the suite's processes. Most of their code runs too briefly to repay its optimisation, which would
// otherwise take a fifth of the suite's processor time. Code that stays hot is still optimised.

/** Later releases count a function's calls instead, and refuse this flag. */
const hasInterruptBudget = process.versions.node.startsWith('20.');

const optimisingLater = (budget: number) => [
  ...(hasInterruptBudget ? [`--interrupt-budget=${budget}`] : []),
  '--wasm-tiering-budget=200000000',
];

/** For Vitest's workers, which last for the whole run. */
export const WORKER_FLAGS = [...optimisingLater(500_000), '--min-semi-space-size=32', '--no-flush-bytecode'];

/** For a command that a test spawns. With a heap this large from the start, most end before any full collection. */
export const COMMAND_FLAGS = [
  ...optimisingLater(2_000_000),
  '--wasm-lazy-validation',
  '--min-semi-space-size=16',
  '--initial-old-space-size=128',
];
