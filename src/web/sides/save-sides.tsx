// Names the sides on show, and saves them as teams.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ApiError } from '../api/error.js';
import { isolated } from '../bidi.js';
import { Button } from '../components/button.js';
import { TextField } from '../components/fields.js';
import { NeedsRole } from '../components/needs-role.js';
import { ProblemNote } from '../components/states.js';
import { joined } from '../sentences.js';
import { useSession } from '../sport.js';
import { useDraft } from '../stored-value.js';
import { useSavedDeal } from './saved-deal.js';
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

const SAVE_LABELS = {
  unsaved: 'Save the sides',
  saved: 'Save the sides',
  outdated: 'Update the saved sides',
  diverged: 'Save as new teams',
};

interface SaveSidesProps {
  readonly draw: string;
  readonly sides: Groups;
  readonly names: SideNames;
  /** Why these sides cannot be saved as they are. */
  readonly obstacle: string | undefined;
}

export function SaveSides({ draw, sides, names, obstacle }: SaveSidesProps): VNode {
  const { mayEdit } = useSession();
  const [isBusy, setBusy] = useState(false);
  const [failure, setFailure] = useState<{ readonly content: string; readonly error: string }>();
  const teams = sides.map((players, at) => ({ name: names.shown[at] ?? '', players }));
  const deal = useSavedDeal(draw, teams);
  const content = JSON.stringify([teams, deal.status]);
  const isSaved = deal.status === 'saved';

  async function save(event: Event): Promise<void> {
    event.preventDefault();
    if (!mayEdit || isBusy || isSaved) return;
    if (obstacle) return setFailure({ content, error: obstacle });
    setBusy(true);
    const error = await deal.save().then(
      () => undefined,
      ({ faults: [fault], message }: ApiError) =>
        fault?.path.at(-1) === 'name' ? `A side’s name cannot be used. ${fault.reason ?? ''}` : message,
    );
    setFailure(error === undefined ? undefined : { content, error });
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
      {deal.status === 'diverged' && (
        <p class="note warning" role="alert">
          The teams saved from this deal have since been changed or deleted. Saving leaves them alone, and adds new
          ones.
        </p>
      )}
      {mayEdit ? (
        <Button label={SAVE_LABELS[deal.status]} type="submit" class="primary" aria-disabled={isBusy || isSaved} />
      ) : (
        <NeedsRole who="editor" to="save the sides" />
      )}
      <p role="status">
        {isSaved && (
          <>
            {joined(names.shown.map(isolated))} are saved, under <a href="#/teams">Teams</a>.
          </>
        )}
      </p>
    </form>
  );
}
