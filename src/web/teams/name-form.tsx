// A team's name, and for a line-up or a side the date of its game.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ApiError } from '../api/error.js';
import { Button } from '../components/button.js';
import { TextField } from '../components/fields.js';
import { ProblemNote } from '../components/states.js';
import { type DatedName, joinDatedName } from '../lineup/dated-name.js';

interface NameSubmit {
  readonly error: string | undefined;
  readonly isBusy: boolean;
  submit(event: Event): void;
}

/** It stays busy after a success, which takes the form off the page. */
export function useNameSubmit(title: DatedName, save: (name: string) => Promise<unknown>): NameSubmit {
  const [error, setError] = useState<string>();
  const [isBusy, setBusy] = useState(false);

  function submit(event: Event): void {
    event.preventDefault();
    if (isBusy) return;
    if (!title.name.trim()) {
      setError('Give the team a name.');
      return;
    }
    setBusy(true);
    setError(undefined);
    save(joinDatedName(title)).catch(({ message }: ApiError) => {
      setError(message);
      setBusy(false);
    });
  }
  return { error, isBusy, submit };
}

interface NameFieldsProps {
  readonly title: DatedName;
  readonly hasDate?: boolean;
  readonly isAutoFocused?: boolean;
  readonly error?: string | undefined;
  onChange(title: DatedName): void;
}

export function NameFields({ title, hasDate, isAutoFocused, error, onChange }: NameFieldsProps): VNode {
  return (
    <>
      <div class="controls">
        <TextField
          isAutoFocused={isAutoFocused}
          label="Team name"
          value={title.name}
          onChange={(name) => onChange({ ...title, name })}
        />
        {hasDate && (
          <TextField
            label="Date of the game"
            type="date"
            value={title.date}
            onChange={(date) => onChange({ ...title, date })}
          />
        )}
      </div>
      {error && <ProblemNote message={error} />}
    </>
  );
}

interface NameFormProps extends Pick<NameFieldsProps, 'title' | 'hasDate' | 'onChange'> {
  onSave(name: string): Promise<unknown>;
  onClose(): void;
}

export function NameForm({ onSave, onClose, ...fields }: NameFormProps): VNode {
  const { error, isBusy, submit } = useNameSubmit(fields.title, (name) => onSave(name).then(onClose));
  return (
    <form class="card stack" onSubmit={submit} onKeyDown={({ key }) => key === 'Escape' && onClose()}>
      <NameFields {...fields} isAutoFocused error={error} />
      <div class="actions">
        <Button label="Save" type="submit" class="primary" aria-disabled={isBusy} />
        <Button label="Cancel" onClick={onClose} />
      </div>
    </form>
  );
}
