// `teamsheet sport`.

import { readFile } from 'node:fs/promises';
import { isObject } from '../../domain/checker.js';
import { counted } from '../../domain/counted.js';
import { parseJson } from '../../domain/json.js';
import { BLANK_SPORT, readSport } from '../../domain/sport/read-sport.js';
import { namesOf, type Sport } from '../../domain/sport/sport.js';
import { SHIPPED_SPORTS } from '../../sports/shipped.js';
import { changeSport } from '../../store/write/sport.js';
import { printable } from '../text.js';
import { withStore } from '../with-store.js';

export function printSport(): Promise<void> {
  return withStore({}, async (store) => console.log(JSON.stringify((await store.sport.current()).sport, null, 2)));
}

export async function setSport(nameOrFile: string): Promise<void> {
  const sportFrom = await loadSport(nameOrFile);
  await withStore({}, async (store) => {
    const { name, positions, skills } = await store.write(
      async (transaction) => {
        await changeSport(transaction, sportFrom(transaction.sport));
        return transaction.sport;
      },
      { exclusive: true },
    );
    const words = `${counted(positions.length, 'position')} and ${counted(skills.length, 'skill')}`;
    console.log(printable(`The sport is ${name}, with ${words}.`));
  });
}

async function loadSport(nameOrFile: string): Promise<(stored: Sport) => Sport> {
  const shipped = SHIPPED_SPORTS.find(({ name }) => name === nameOrFile.toLowerCase());
  if (shipped) return () => shipped;

  const bytes = await readFile(nameOrFile).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT' && error.code !== 'EISDIR') throw error;
    throw new Error(`${nameOrFile} is neither a file nor a shipped sport: ${namesOf(SHIPPED_SPORTS).join(', ')}.`);
  });
  const value = parseJson(bytes, `The file ${nameOrFile}`);
  if (!isObject(value)) throw new Error(`${nameOrFile} must hold one object, as "teamsheet sport" prints.`);
  return (stored) => readSport(value, BLANK_SPORT, stored);
}
