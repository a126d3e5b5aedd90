// Adds or edits a player. A save writes only the fields that were edited, and first shows anybody else's change.

import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { mutate } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { ActionButton } from '../components/action-button.js';
import { Button } from '../components/button.js';
import { NeedsRole } from '../components/needs-role.js';
import { ProblemNote } from '../components/states.js';
import { toast } from '../components/toast.js';
import { DeletePlayerDocument, type EditableFragment, RestorePlayerDocument } from '../generated/api.js';
import { useShared } from '../shared-value.js';
import { defaultPosition, useSession } from '../sport.js';
import {
  conflictingFields,
  createPlayer,
  NEW,
  type PlayerDraft,
  playerDrafts,
  setPlayerDraft,
  updatePlayer,
} from './player-drafts.js';
import { PlayerFields } from './player-fields.js';
import {
  describeField,
  type FormValues,
  fieldErrors,
  TICKED,
  toFormValues,
  toInput,
  validate,
} from './player-values.js';

export function PlayerForm({ player, onClose }: { player?: EditableFragment; onClose(id: string): void }): VNode {
  const { sport, mayDelete } = useSession();
  const id = player?.id ?? NEW;
  const draft = useShared(playerDrafts)[id] ?? { base: player, edits: {}, attempts: [], startedAt: Date.now() };
  const stored = player ? toFormValues(player) : { position: defaultPosition(sport), available: TICKED };
  const values: FormValues = { ...stored, ...draft.edits };
  const [errors, setErrors] = useState<FormValues>({});
  /** What somebody else has stored since the typing began. */
  const [theirs, setTheirs] = useState<EditableFragment>();
  const [isBusy, setBusy] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    const first = (selector: string) => form.current?.querySelector<HTMLElement>(selector);
    (first('.warning') ?? first('[aria-invalid=true]') ?? first(errors.form ? '[type=submit]' : 'input'))?.focus();
  }, [errors]);

  function change(field: string, text: string): void {
    const { [field]: _earlier, ...others } = draft.edits;
    // After a save that may have been stored, the old value is an edit too.
    const isUndone = text === (stored[field] ?? '') && draft.attempts.length === 0;
    const edits = isUndone ? others : { ...others, [field]: text };
    setPlayerDraft(id, Object.keys(edits).length > 0 ? { ...draft, edits } : undefined);
  }

  function discard(): void {
    setPlayerDraft(id, undefined);
    onClose(id);
  }

  /** Whatever was typed while the answer was on its way stays as a draft of the stored player. */
  function finish(storedId: string, sent: PlayerDraft): void {
    const current = playerDrafts.value[id];
    discard();
    if (current && current !== sent) setPlayerDraft(storedId, current);
  }

  async function save(saving: PlayerDraft): Promise<void> {
    if (isBusy) return;
    const input = toInput(values, sport);
    const invalid = validate(input, sport);
    if (Object.keys(invalid).length > 0) return setErrors(invalid);
    const sent = { ...saving, attempts: [...saving.attempts, saving.edits] };
    setPlayerDraft(id, sent);
    setTheirs(undefined);
    setBusy(true);
    try {
      const latest = player && (await updatePlayer(player, sent, sport));
      if (latest) {
        setTheirs(latest);
        setErrors({});
      } else {
        finish(player?.id ?? (await createPlayer(values, sent, sport)), sent);
        toast(`${input.name.trim()} is ${player ? 'saved' : 'added'}.`);
      }
    } catch (error) {
      setErrors(fieldErrors(error as ApiError, input));
    }
    setBusy(false);
  }

  async function remove({ name }: EditableFragment): Promise<void> {
    await mutate(DeletePlayerDocument, { id });
    toast(`${name} is deleted.`, () => mutate(RestorePlayerDocument, { id }));
    discard();
  }

  /** Drops only the edits that would replace theirs. */
  function acceptTheirs(latest: EditableFragment): void {
    const lost = conflictingFields(draft, latest);
    const edits = Object.fromEntries(Object.entries(draft.edits).filter(([field]) => !lost.includes(field)));
    setPlayerDraft(id, { ...draft, base: latest, edits });
    setTheirs(undefined);
    setErrors({});
  }

  return (
    <form
      ref={form}
      class="stack"
      aria-label={player ? `Editing ${player.name}` : 'New player'}
      onKeyDown={({ key }) => key === 'Escape' && onClose(id)}
      onSubmit={(event) => {
        event.preventDefault();
        void save(draft);
      }}
    >
      <PlayerFields {...{ values, errors }} onChange={change} />
      {errors.form && <ProblemNote message={errors.form} />}
      {theirs ? (
        <div class="note warning" role="alert" tabIndex={-1}>
          <strong>Somebody else changed this player while you were editing.</strong>
          <ul>
            {conflictingFields(draft, theirs).map((field) => (
              <li key={field}>{describeField(sport, field, toFormValues(theirs)[field])}</li>
            ))}
          </ul>
          <div class="actions">
            <Button label="Save my changes on top" data-once onClick={() => save({ ...draft, base: theirs })} />
            <Button label="Use theirs" data-once onClick={() => acceptTheirs(theirs)} />
          </div>
        </div>
      ) : (
        <div class="actions">
          <Button label="Save" type="submit" class="primary" aria-disabled={isBusy} />
          <Button label="Cancel" data-once onClick={discard} />
          {player && mayDelete && <ActionButton label="Delete" class="quiet danger" onAction={() => remove(player)} />}
        </div>
      )}
      {player && !mayDelete && <NeedsRole who="admin" to="delete a player" />}
    </form>
  );
}
