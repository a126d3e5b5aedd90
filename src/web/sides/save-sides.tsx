// Names the sides on show, and saves them as teams.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { mutate } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { Button } from '../components/button.js';
import { TextField } from '../components/fields.js';
import { NeedsRole } from '../components/needs-role.js';
import { ProblemNote } from '../components/states.js';
import type { CreateTeamInput } from '../generated/api.js';
import { joined } from '../sentences.js';
import { useSession } from '../sport.js';
import { useDraft } from '../stored-value.js';
import type { Groups } from './settings.js';

export interface SideNames {
  readonly typed: readonly string[];
  /** With a number in place of each that is blank. */
  readonly shown: readonly string[];
  rename(at: number, text: string): void;
}

/** They outlast a save, as the headings and the copied text have them too. */
export function useSideNames(count: number): SideNames {
  const [draft = {}, setDraft] = useDraft<Readonly<Record<number, string>>>('side names');
  const typed = Array.from({ length: count }, (_none, at) => draft[at] ?? '');
  return {
    typed,
    shown: typed.map((text, at) => text.trim() || `Side ${at + 1}`),
    rename: (at, text) => setDraft({ ...draft, [at]: text }),
  };
}

/** One document is one transaction, so either all of the teams are stored or none is. */
function saveTeams(teams: readonly CreateTeamInput[]): Promise<unknown> {
  const variables = teams.map((_team, at) => `$side${at}: CreateTeamInput!`);
  const fields = teams.map((_team, at) => `side${at}: createTeam(input: $side${at}) { id }`);
  return mutate(
    `mutation SaveSides(${variables}) { ${fields} }`,
    Object.fromEntries(teams.map((team, at) => [`side${at}`, team])),
    { form: 'sides' },
  );
}

interface SaveSidesProps {
  readonly sides: Groups;
  readonly names: SideNames;
  /** Why these sides cannot be saved as they are. */
  readonly obstacle: string | undefined;
}

export function SaveSides({ sides, names, obstacle }: SaveSidesProps): VNode {
  const { mayEdit } = useSession();
  const [isBusy, setBusy] = useState(false);
  const [failure, setFailure] = useState<{ readonly content: string; readonly error: string }>();
  const [saved, setSaved] = useDraft<string>('saved sides');
  const teams = sides.map(
    (ids, at): CreateTeamInput => ({
      name: names.shown[at] ?? '',
      kind: 'SIDE',
      lineup: ids.map((player) => ({ player })),
    }),
  );
  const content = JSON.stringify(teams);
  const isSaved = saved === content;

  async function save(event: Event): Promise<void> {
    event.preventDefault();
    if (!mayEdit || isBusy || isSaved) return;
    if (obstacle) return setFailure({ content, error: obstacle });
    setBusy(true);
    const error = await saveTeams(teams).then(
      () => undefined,
      ({ faults: [fault], message }: ApiError) =>
        fault?.path.at(-1) === 'name' ? `A side’s name cannot be used. ${fault.reason ?? ''}` : message,
    );
    setFailure(error === undefined ? undefined : { content, error });
    if (error === undefined) setSaved(content);
    setBusy(false);
  }

  return (
    <form class="card stack tight screen-only" aria-label="Name and save the sides" onSubmit={save}>
      <div class="controls">
        {names.typed.map((text, at) => (
          <TextField
            key={at}
            label={`Name of side ${at + 1}`}
            placeholder={`Side ${at + 1}`}
            value={text}
            onChange={(typed) => names.rename(at, typed)}
          />
        ))}
      </div>
      {failure?.content === content && <ProblemNote message={failure.error} />}
      {mayEdit ? (
        <Button label="Save the sides" type="submit" class="primary" aria-disabled={isBusy || isSaved} />
      ) : (
        <NeedsRole who="editor" to="save the sides" />
      )}
      <p role="status">
        {isSaved && (
          <>
            <bdi>{joined(names.shown)}</bdi> are saved, under <a href="#/teams">Teams</a>.
          </>
        )}
      </p>
    </form>
  );
}
