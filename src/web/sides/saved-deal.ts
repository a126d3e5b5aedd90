// The teams that a deal was saved as. Saving it again updates them, unless they have been changed elsewhere.

import { mutate } from '../api/client.js';
import { useLive } from '../api/live.js';
import { TeamsOfDealDocument, type TeamsOfDealQuery } from '../generated/api.js';
import { useDraft } from '../stored-value.js';

type SavedSide = TeamsOfDealQuery['teams']['nodes'][number];

export interface NamedSide {
  readonly name: string;
  readonly players: readonly string[];
}

interface LastSave {
  readonly teams: readonly SavedSide[];
  /** The digest of the sides that were sent for these teams. The server may have tidied their names. */
  readonly sent?: string;
  /** The digest of a later update, which may have been stored without an answer. */
  readonly attempt?: string;
}

export interface SavedDeal {
  /** `outdated` teams can be updated. `diverged` ones have been changed or deleted elsewhere, and are left alone. */
  readonly status: 'unsaved' | 'saved' | 'outdated' | 'diverged';
  save(): Promise<void>;
}

function digestOf(sides: readonly NamedSide[]): string {
  return JSON.stringify(sides.map(({ name, players }) => [name, players.toSorted()]));
}

function digestOfTeams(teams: readonly SavedSide[]): string {
  return digestOf(teams.map(({ name, players }) => ({ name, players: players.map(({ id }) => id) })));
}

/** One document is one transaction, so either all of the teams are stored or none is. */
async function saveTeams(sides: readonly NamedSide[], over?: readonly SavedSide[]): Promise<SavedSide[]> {
  const variables = sides.map((_side, at) => `$side${at}: ${over ? 'Update' : 'Create'}TeamInput!`);
  const fields = sides.map((_side, at) => {
    const team = over?.[at];
    const call = team ? `updateTeam(id: ${team.id}, expectedVersion: ${team.version},` : 'createTeam(';
    return `side${at}: ${call} input: $side${at}) { id name version players { id } }`;
  });
  const saved = await mutate<Record<string, SavedSide>, unknown>(
    `mutation SaveSides(${variables}) { ${fields} }`,
    Object.fromEntries(sides.map((side, at) => [`side${at}`, { ...side, kind: 'SIDE' }])),
    over ? {} : { form: 'sides' },
  );
  return sides.flatMap((_side, at) => saved[`side${at}`] ?? []);
}

export function useSavedDeal(draw: string, sides: readonly NamedSide[]): SavedDeal {
  const [last, setLast] = useDraft<LastSave>(`saved sides ${draw}`);
  const known = last?.teams ?? [];
  const { data, isStale } = useLive(TeamsOfDealDocument, { ids: known.map(({ id }) => id) }, { pause: !last });
  const teams = known.flatMap((own) => {
    const loaded = data && !isStale ? data.teams.nodes.find(({ id }) => id === own.id) : own;
    // What was loaded may be older than the answer to the last save.
    return loaded && loaded.version < own.version ? own : (loaded ?? []);
  });
  const [sent, stored] = [digestOf(sides), digestOfTeams(teams)];
  const isUntouched = stored === digestOfTeams(known);

  let status: SavedDeal['status'] = 'diverged';
  if (!last) status = 'unsaved';
  else if (sent === stored || (isUntouched && sent === last.sent)) status = 'saved';
  else if ((isUntouched || stored === last.attempt) && teams.length === sides.length) status = 'outdated';

  return {
    status,
    async save() {
      const over = status === 'outdated' ? teams : undefined;
      if (over) setLast({ teams, attempt: sent });
      setLast({ teams: await saveTeams(sides, over), sent });
    },
  };
}
