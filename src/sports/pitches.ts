// Loads the pitch diagrams of the shipped sports from the data files in sports/pitches/.

import { z } from 'zod';
import { readDataFiles } from './shipped.js';

const PITCH = z.object({
  sports: z.array(z.string()),
  colour: z.string(),
  lines: z.string(),
  spots: z.array(z.object({ position: z.string(), depth: z.number(), across: z.number() })),
});

const PITCHES = [...readDataFiles('pitches/').values()].map((data) => PITCH.parse(data));

export function pitchFor(sportName: string): z.infer<typeof PITCH> | null {
  return PITCHES.find(({ sports }) => sports.includes(sportName)) ?? null;
}
