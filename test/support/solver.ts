import { onTestFinished, vi } from 'vitest';
import { Thread } from '../../src/runtime/thread.js';

/** Holds back the jobs of the real solver, so that none has to be slow. `held` has a function that sends each on. */
export function holdSolves() {
  const { call } = Thread.prototype;
  const [held, threads] = [[], []];
  const spy = vi.spyOn(Thread.prototype, 'call').mockImplementation(function (name, ...args) {
    if (name !== 'solve') return call.call(this, name, ...args);
    threads.push(this);
    return new Promise((resolve) => held.push(resolve)).then(() => call.call(this, name, ...args));
  });
  const release = () => {
    spy.mockRestore();
    for (const send of held.splice(0)) send();
  };
  onTestFinished(release);
  const arrival = () => vi.waitUntil(() => held.length > 0, { timeout: 20_000, interval: 5 });
  return { held, threads, release, arrival };
}

export function solvesReach({ metric }, count) {
  return vi.waitUntil(async () => (await metric('teamsheet_solves')) === count, { timeout: 20_000 });
}
