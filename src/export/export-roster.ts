// Streams the roster as CSV, for the command and for the route.

import { Readable } from 'node:stream';
import { ATTRIBUTE_NAMES, OPTIONAL_ATTRIBUTES } from '../domain/attributes.js';
import { namesOf, type Sport } from '../domain/sport/sport.js';
import type { RequestContext } from '../graphql/context.js';
import { allPlayers, fixedRunner } from '../graphql/fixed.js';
import { Retry } from '../store/retry.js';
import { type ExportedPlayer, writeRoster } from './csv.js';

const IN_USE = `{ ${OPTIONAL_ATTRIBUTES.map(
  (name) => `${name}: players(filter: { ${name}: { isNull: false } }, first: 1) { nodes { id } }`,
).join(' ')} }`;

/** Holds a page or two in memory, however large the roster is. */
export function textStream(chunks: AsyncIterable<string>): Readable {
  return Readable.from(chunks, { objectMode: false });
}

/** An optional attribute gets a column only if some player has it. */
export async function exportRoster(context: RequestContext, hasTeams = false): Promise<Readable> {
  const run = fixedRunner(context);
  const inUse = await run<Record<string, { nodes: unknown[] } | undefined>>(IN_USE, {});
  const attributes = ATTRIBUTE_NAMES.filter((name) => inUse[name]?.nodes.length !== 0);
  const skills = namesOf(context.store.sport.last.sport.skills);

  const pages = await allPlayers<ExportedPlayer>(run, (sport: Sport) => {
    // The header cannot follow a change of skills, and a file that is cut off is better than one that lacks values.
    if (namesOf(sport.skills).join() !== skills.join()) throw new Retry('sportChanged').error;
    return `id ${attributes.join(' ')} ratings { ${skills.join(' ')} } ${hasTeams ? 'teams { name }' : ''}`;
  });
  return textStream(writeRoster({ attributes, skills, hasTeams }, pages));
}
