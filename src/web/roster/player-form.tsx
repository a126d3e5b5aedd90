// Adds or edits a player. A save sends the expected version, so it never silently overwrites another change.

import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { mutate, query } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { Button } from '../components/button.js';
import { Checkbox, optionsOf, Select, TextField } from '../components/fields.js';
import { ProblemNote } from '../components/states.js';
import { toast } from '../components/toast.js';
import {
  CreatePlayerDocument,
  DeletePlayerDocument,
  type EditableFragment,
  OnePlayerDocument,
  RestorePlayerDocument,
  UpdatePlayerDocument,
} from '../generated/api.js';
import { formatNumber } from '../numbers.js';
import { toggled } from '../route.js';
import { OVERALL, useSession } from '../sport.js';
import {
  describeField,
  type FormValues,
  fieldErrors,
  fieldsThatDiffer,
  toFormValues,
  toInput,
  validate,
} from './player-values.js';

export function PlayerForm({ player, onClose }: { player?: EditableFragment; onClose(): void }): VNode {
  const { sport, mayDelete } = useSession();
  const [stored, setStored] = useState(player);
  const [values, setValues] = useState<FormValues>(
    player ? toFormValues(player) : { position: sport.positions[0]?.name },
  );
  const [errors, setErrors] = useState<FormValues>({});
  /** What somebody else has stored since this form was opened. */
  const [theirs, setTheirs] = useState<EditableFragment>();
  const [isBusy, setBusy] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    const first = (selector: string) => form.current?.querySelector<HTMLElement>(selector);
    (first('.warning') ?? first('[aria-invalid=true]') ?? first('input'))?.focus();
  }, [errors]);

  async function send(work: () => Promise<unknown>, mine: FormValues): Promise<void> {
    if (isBusy) return;
    setBusy(true);
    try {
      await work();
      onClose();
    } catch (error) {
      const problem = error as ApiError;
      const isConflict = problem.code === 'VERSION_MISMATCH' && stored;
      const latest = isConflict
        ? (await query(OnePlayerDocument, { id: stored.id }).catch(() => undefined))?.player
        : undefined;
      const gone = { form: 'Somebody else has deleted this player.' };
      setTheirs(latest ?? undefined);
      setErrors(latest ? {} : problem.code === 'NOT_FOUND' ? gone : fieldErrors(problem, toInput(mine, sport)));
      setBusy(false);
    }
  }

  function save(mine: FormValues, base: EditableFragment | undefined): void {
    const input = toInput(mine, sport);
    const invalid = validate(input, sport);
    const store = (): Promise<unknown> =>
      base
        ? mutate(UpdatePlayerDocument, { id: base.id, version: base.version, input })
        : mutate(CreatePlayerDocument, { input });
    if (Object.keys(invalid).length > 0) setErrors(invalid);
    else void send(() => store().then(() => toast(`${input.name.trim()} is ${base ? 'saved' : 'added'}.`)), mine);
  }

  async function remove({ id, version, name }: EditableFragment): Promise<void> {
    await mutate(DeletePlayerDocument, { id, version });
    toast(`${name} is deleted.`, () => mutate(RestorePlayerDocument, { id }));
  }

  /** Continues from their version. With `keepsMine`, the fields that were edited here are saved on top of it. */
  function resolveConflict(latest: EditableFragment, keepsMine: boolean): void {
    const changed = keepsMine && stored ? fieldsThatDiffer(toFormValues(stored), values) : [];
    const merged = { ...toFormValues(latest), ...Object.fromEntries(changed.map((field) => [field, values[field]])) };
    setStored(latest);
    setValues(merged);
    setTheirs(undefined);
    setErrors({});
    if (keepsMine) save(merged, latest);
  }

  const bind = (field: string) => ({
    value: values[field] ?? '',
    error: errors[field],
    onChange: (text: string) => setValues((before) => ({ ...before, [field]: text })),
  });
  const others = values.otherPositions?.split(',').filter(Boolean) ?? [];
  const { min, max } = sport.scale;

  return (
    <form
      ref={form}
      class="stack"
      aria-label={player ? `Editing ${player.name}` : 'New player'}
      onKeyDown={({ key }) => key === 'Escape' && onClose()}
      onSubmit={(event) => {
        event.preventDefault();
        save(values, stored);
      }}
    >
      <div class="controls wide-first">
        <TextField label="Name" {...bind('name')} />
        <Select label="Position" options={optionsOf(sport.positions)} {...bind('position')} />
        <TextField label="Cost" inputMode="decimal" {...bind('cost')} />
      </div>
      {sport.allowOtherPositions && (
        <fieldset class="checks">
          <legend>Also plays</legend>
          {sport.positions
            .filter(({ name }) => name !== values.position)
            .map(({ name, label }) => (
              <Checkbox
                key={name}
                checked={others.includes(name)}
                onChange={(isIn) => bind('otherPositions').onChange(toggled(others, name, isIn).join())}
              >
                {label}
              </Checkbox>
            ))}
        </fieldset>
      )}
      <fieldset class="ratings">
        <legend>
          Ratings, {formatNumber(min)} to {formatNumber(max)}
        </legend>
        {sport.skills.map(({ name, label }) => (
          <TextField
            key={name}
            label={label}
            inputMode={min < 0 ? undefined : 'decimal'}
            placeholder={name === OVERALL && sport.skills.length > 1 ? 'average' : undefined}
            {...bind(name.toUpperCase())}
          />
        ))}
        {errors.skills && (
          <p class="error" role="alert">
            {errors.skills}
          </p>
        )}
      </fieldset>
      {errors.form && <ProblemNote message={errors.form} />}
      {theirs && stored ? (
        <div class="note warning" role="alert" tabIndex={-1}>
          <strong>Somebody else changed this player while you were editing.</strong>
          <ul>
            {fieldsThatDiffer(toFormValues(stored), toFormValues(theirs)).map((field) => (
              <li key={field}>{describeField(sport, field, toFormValues(theirs)[field])}</li>
            ))}
          </ul>
          <div class="actions">
            <Button label="Save my changes on top" onClick={() => resolveConflict(theirs, true)} />
            <Button label="Use theirs" onClick={() => resolveConflict(theirs, false)} />
          </div>
        </div>
      ) : (
        <div class="actions">
          <Button label="Save" type="submit" class="primary" aria-disabled={isBusy} />
          <Button label="Cancel" onClick={onClose} />
          {stored && mayDelete && (
            <Button label="Delete" class="quiet danger" onClick={() => send(() => remove(stored), values)} />
          )}
        </div>
      )}
    </form>
  );
}
