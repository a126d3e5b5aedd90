// Edits the sport. A save writes only the parts that were edited, and asks before it replaces somebody else's change.

import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { mutate } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { Button } from '../components/button.js';
import { ProblemNote } from '../components/states.js';
import { toast } from '../components/toast.js';
import { type SportDetailsQuery, UpdateSportDocument } from '../generated/api.js';
import { useShared } from '../shared-value.js';
import { useSession } from '../sport.js';
import { StoredValue } from '../stored-value.js';
import { Basics } from './basics.js';
import { announceSport, ChangeDialog, type SportChange } from './change-dialog.js';
import { Formations } from './formations.js';
import {
  type SportEdits,
  type SportErrors,
  type SportValues,
  sportErrors,
  toSportInput,
  toSportValues,
  validateSport,
} from './sport-values.js';
import { Words } from './words.js';

interface SportDraft {
  readonly edits: SportEdits;
  /** Each edited part as it was stored when its editing began. */
  readonly base: SportEdits;
  /** The version that a save expected, if its answer may have been lost. Sending the same again is then a retry. */
  readonly sentVersion?: number;
}

type Part = keyof SportValues;

const NO_DRAFT: SportDraft = { edits: {}, base: {} };
const sportDraft = new StoredValue('sport draft', NO_DRAFT);

const PART_NAMES: Partial<Record<Part, string>> = { allowUnrated: 'rules', allowOtherPositions: 'rules' };
const partsOf = (edits: SportEdits): Part[] => Object.keys(edits) as Part[];
const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export function SportForm({ sport }: { sport: SportDetailsQuery['sport'] }): VNode {
  const { mayEdit, mayDelete: isAdmin } = useSession();
  const draft = useShared(sportDraft);
  const stored = toSportValues(sport);
  const values = { ...stored, ...draft.edits };
  const edited = partsOf(draft.edits);
  const conflicts = edited.filter((part) => !isSame(draft.base[part], stored[part]));
  const [errors, setErrors] = useState<SportErrors>({});
  const [change, setChange] = useState<SportChange>();
  const [isBusy, setBusy] = useState(false);
  const hasConflict = conflicts.length > 0 && draft.sentVersion === undefined && !change;
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(), [errors]);

  function replaceDraft(next: SportDraft, message?: string): void {
    sportDraft.set(next);
    setErrors({});
    if (!message) return;
    toast(message, async () => {
      if (sportDraft.value !== next) throw new Error('That was not undone, as your later changes would go with it.');
      sportDraft.set(draft);
    });
  }

  function edit(changes: SportEdits, message?: string): void {
    const all = { ...draft.edits, ...changes };
    const parts = partsOf(all).filter((part) => !isSame(all[part], stored[part]));
    const only = (source: SportEdits): SportEdits => Object.fromEntries(parts.map((part) => [part, source[part]]));
    replaceDraft({ edits: only(all), base: only({ ...stored, ...draft.base }) }, message);
  }

  async function save(event: Event): Promise<void> {
    event.preventDefault();
    if (isBusy || edited.length === 0) return;
    const invalid = validateSport(draft.edits, isAdmin ? undefined : stored.scale);
    setErrors(invalid);
    if (Object.keys(invalid).length > 0) return;
    const wanted = { input: toSportInput(values, edited), version: draft.sentVersion ?? sport.version };
    const sent = { ...draft, sentVersion: wanted.version };
    sportDraft.set(sent);
    setBusy(true);
    try {
      await mutate(UpdateSportDocument, wanted);
      announceSport(wanted.input);
      if (sportDraft.value === sent) sportDraft.set(NO_DRAFT);
    } catch (error) {
      const problem = error as ApiError;
      if (!problem.isTransient) sportDraft.set({ ...sportDraft.value, sentVersion: undefined });
      if (problem.code === 'CONFLICT') setChange(wanted);
      else setErrors(sportErrors(problem));
    }
    setBusy(false);
  }

  const section = { values, errors, edit };
  return (
    <form ref={form} class="stack" aria-label="The sport’s details" onSubmit={save}>
      <div class="columns">
        <div class="stack">
          <Basics {...section} />
          <Words list="positions" {...section} />
        </div>
        <div class="stack">
          <Words list="skills" {...section} />
          <Formations {...section} />
        </div>
      </div>
      {mayEdit && (
        <div class={edited.length > 0 ? 'stack tight save-bar pinned' : 'stack tight save-bar'}>
          {errors.form && <ProblemNote message={errors.form} />}
          {hasConflict && (
            <p class="note warning" role="alert">
              The sport’s {[...new Set(conflicts.map((part) => PART_NAMES[part] ?? part))].join(' and ')} changed after
              you began editing. Saving replaces that change with what you see here.
            </p>
          )}
          <div class="actions">
            <Button
              label={hasConflict ? 'Save mine instead' : 'Save the sport'}
              type="submit"
              class="primary"
              aria-disabled={isBusy || edited.length === 0}
            />
            {edited.length > 0 && (
              <Button label="Discard" data-once onClick={() => replaceDraft(NO_DRAFT, 'Your changes are discarded.')} />
            )}
          </div>
        </div>
      )}
      {change && (
        <ChangeDialog change={change} onSaved={() => sportDraft.set(NO_DRAFT)} onClose={() => setChange(undefined)} />
      )}
    </form>
  );
}
