// The field for a shirt number. What is typed counts at once, for a copy or a print, and is kept until it is saved.

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { changes, mutate } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { Button } from '../components/button.js';
import { TextField } from '../components/fields.js';
import { type MemberFragment, SetNumberDocument } from '../generated/api.js';
import { useShared } from '../shared-value.js';
import { StoredValue } from '../stored-value.js';

const NUMBER = /^\s*\d{0,3}\s*$/;

/** By the membership's id. */
const typedNumbers = new StoredValue<Readonly<Record<string, string | undefined>>>('shirt numbers', {});

function setTyped(id: string, text: string | undefined): void {
  typedNumbers.set({ ...typedNumbers.value, [id]: text });
}

function numberIn(text: string): number | null {
  return text.trim() === '' ? null : Number(text);
}

/** Returns a function that gives a member's number as it is on show. */
export function useShirtNumbers(): (member: MemberFragment) => number | null | undefined {
  const typed = useShared(typedNumbers);
  return ({ id, number }) => {
    const text = typed[id];
    return text !== undefined && NUMBER.test(text) ? numberIn(text) : number;
  };
}

/** `asOf` is that of the query that loaded the member. */
export function ShirtNumberField({
  member: { id, number, player },
  asOf,
}: {
  member: MemberFragment;
  asOf: number;
}): VNode {
  const typed = useShared(typedNumbers)[id];
  const [error, setError] = useState(
    typed === undefined || typed === String(number ?? '') ? '' : 'This number is not saved yet.',
  );
  const [saved, setSaved] = useState<{ text: string; at: number }>();
  useEffect(() => {
    if (!saved || asOf < saved.at) return;
    if (typedNumbers.value[id] === saved.text) setTyped(id, undefined);
    setSaved(undefined);
  }, [saved, asOf]);

  async function save(): Promise<void> {
    const text = typedNumbers.value[id];
    if (text === undefined) return;
    if (!NUMBER.test(text)) return setError('A shirt number is from 0 to 999.');
    setError('');
    try {
      await mutate(SetNumberDocument, { id, number: numberIn(text) });
      if (typedNumbers.value[id] === text) setSaved({ text, at: changes.value });
    } catch (problem) {
      setError(`This number is not saved. ${(problem as ApiError).message}`);
    }
  }

  return (
    <>
      <TextField
        label={`Shirt number of ${player.name}`}
        hidesLabel
        inputMode="numeric"
        placeholder="No."
        value={typed ?? String(number ?? '')}
        onChange={(text) => setTyped(id, text)}
        onCommit={save}
      />
      {error && (
        <p class="error" role="alert">
          {error} <Button label="Save it" onClick={save} />
        </p>
      )}
    </>
  );
}
