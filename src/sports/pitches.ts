// Loads the pitch diagrams of the shipped sports from the data files in sports/pitches/.

import { readdirSync, readFileSync } from 'node:fs';
import { z } from 'zod';
import { SPORTS_FOLDER } from './shipped.js';

const FOLDER = new URL('pitches/', SPORTS_FOLDER);

const PITCH = z.object({
  sports: z.array(z.string()),
  colour: z.string(),
  lines: z.string(),
  spots: z.array(z.object({ position: z.string(), depth: z.number(), across: z.number() })),
});

const PITCHES = readdirSync(FOLDER).map((file) => PITCH.parse(JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8'))));

export function pitchFor(sportName: string): z.infer<typeof PITCH> | null {
  return PITCHES.find(({ sports }) => sports.includes(sportName)) ?? null;
}
