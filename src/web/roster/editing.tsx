// Whose form is open, which is in the URL, and whose forms were left with unsaved changes.

import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { useLive } from '../api/live.js';
import { Button } from '../components/button.js';
import { type EditableFragment, OnePlayerDocument } from '../generated/api.js';
import { setParams } from '../route.js';
import { useShared } from '../shared-value.js';
import { NEW, playerDrafts } from './player-drafts.js';

/** The stored player whose form is open, even if it is not among the `rows` on show, or has been deleted. */
export function useEditing(id: string | null, rows: readonly EditableFragment[] = []): EditableFragment | undefined {
  const row = rows.find((player) => player.id === id);
  const pause = !id || id === NEW || row !== undefined;
  const loaded = useLive(OnePlayerDocument, { id: id ?? '' }, { pause }).data?.player;
  const last = useRef<EditableFragment>();
  const others = [loaded, last.current, playerDrafts.value[id ?? '']?.base].filter(
    (player): player is EditableFragment => player?.id === id,
  );
  last.current = row ?? others.sort((a, b) => b.version - a.version)[0];
  return last.current;
}

/** A slow save may end when another form is open, or another view. */
export function stopEditing(id: string): void {
  if (new URLSearchParams(location.hash.split('?')[1]).get('edit') !== id) return;
  setParams({ edit: null });
  requestAnimationFrame(() => {
    // After a deletion Undo may already have the focus, and the button that opened the form is about to be removed.
    if (!document.activeElement?.closest('.toasts')) document.getElementById(`edit-${id}`)?.focus();
  });
}

export function UnsavedPlayers({ open }: { open: string | null }): VNode | null {
  const others = Object.entries(useShared(playerDrafts)).filter(([id]) => id !== open);
  if (others.length === 0) return null;
  return (
    <div class="note warning screen-only" role="status">
      Some changes are not saved yet.
      <div class="actions unsaved">
        {others.map(([id, { base, edits }]) => (
          <Button
            key={id}
            label={`Go on with ${base?.name ?? (edits.name || 'the new player')}`}
            onClick={() => setParams({ edit: id })}
          />
        ))}
      </div>
    </div>
  );
}
