import { useRef } from 'preact/hooks';
import { setParams, useRoute } from '../route.js';

/** The settings that say who is on show, and where. */
const UNDONE = ['lineup', 'bench', 'lock', 'formation', 'places', 'subs'];

/** Returns a function that takes back the latest change to the line-up, if there has been one. */
export function useUndo(): (() => void) | undefined {
  const { params } = useRoute();
  const current = JSON.stringify(Object.fromEntries(UNDONE.map((name) => [name, params.get(name)])));
  const steps = useRef<string[]>([]).current;
  if (steps.at(-1) !== current) steps.push(current);
  if (steps.length < 2) return undefined;
  return () => {
    steps.pop();
    setParams(JSON.parse(steps.at(-1) as string));
  };
}
