import { Readable } from 'node:stream';
import { type ExportedPlayer, writeRoster } from '../csv/write.js';
import { SKILL_NAMES } from '../domain/vocabulary.js';
import { allPlayers, type RunFixed } from '../graphql/fixed.js';

/** Holds a page or two in memory, however large the roster is. */
export function textStream(chunks: AsyncIterable<string>): Readable {
  return Readable.from(chunks, { objectMode: false });
}

export async function exportRoster(run: RunFixed): Promise<Readable> {
  const pages = await allPlayers<ExportedPlayer>(run, `id name position ratings { ${SKILL_NAMES.join(' ')} }`);
  return textStream(writeRoster(pages));
}
