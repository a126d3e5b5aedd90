import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ApiError } from '../api/error.js';
import { Button } from '../components/button.js';
import { TextField } from '../components/fields.js';

interface NameFormProps {
  readonly name: string;
  onSave(name: string): Promise<unknown>;
  onClose(): void;
}

/** The state of a form that saves a team's name. It stays busy after a success, which takes the form off the page. */
export function useNameForm(name: string, save: (name: string) => Promise<unknown>) {
  const [value, onChange] = useState(name);
  const [error, setError] = useState<string>();
  const [isBusy, setBusy] = useState(false);

  function submit(event: Event): void {
    event.preventDefault();
    if (isBusy) return;
    setBusy(true);
    save(value).catch(({ faults, message }: ApiError) => {
      setError(faults[0]?.reason ?? message);
      setBusy(false);
    });
  }
  return { field: { label: 'Team name', value, error, onChange }, isBusy, submit };
}

export function NameForm({ name, onSave, onClose }: NameFormProps): VNode {
  const { field, isBusy, submit } = useNameForm(name, (text) => onSave(text).then(onClose));
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => form.current?.querySelector('input')?.focus(), []);
  return (
    <form ref={form} class="card stack" onSubmit={submit} onKeyDown={({ key }) => key === 'Escape' && onClose()}>
      <TextField {...field} />
      <div class="actions">
        <Button label="Save" type="submit" class="primary" aria-disabled={isBusy} />
        <Button label="Cancel" onClick={onClose} />
      </div>
    </form>
  );
}
