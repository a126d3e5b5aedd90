// V8 settings for the suite's processes. Most of their code runs too briefly to repay its optimisation, which would
// otherwise take a fifth of the suite's processor time. Code that stays hot is still optimised.

/** By Node's major version, as each refuses the other's flags. They multiply V8's default thresholds by `factor`. */
const THRESHOLDS: Record<string, (factor: number) => string[]> = {
  20: (factor) => [`--interrupt-budget=${67_584 * factor}`],
  24: (factor) => [
    `--invocation-count-for-maglev=${400 * factor}`,
    `--invocation-count-for-turbofan=${3_000 * factor}`,
  ],
};

const optimisingLater = (factor: number) => [
  ...(THRESHOLDS[Number.parseInt(process.versions.node, 10)]?.(factor) ?? []),
  '--wasm-tiering-budget=200000000',
];

/**
 * For Vitest's workers, which last for the whole run. They fill the cores, so collecting in parallel only adds work, and
 * inlining costs the compiler more than it saves.
 */
export const WORKER_FLAGS = [
  ...optimisingLater(10),
  '--min-semi-space-size=32',
  '--no-flush-bytecode',
  '--single-threaded-gc',
  '--no-turbo-inlining',
];

/** For a command that a test spawns. With a heap this large from the start, most end before any full collection. */
export const COMMAND_FLAGS = [
  ...optimisingLater(30),
  '--wasm-lazy-validation',
  '--min-semi-space-size=16',
  '--initial-old-space-size=128',
];
