// The three ways to begin with an empty roster.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { mutate } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { Button } from '../components/button.js';
import { Select } from '../components/fields.js';
import { toast, toastError } from '../components/toast.js';
import { AddSamplePlayersDocument, ChooseSportDocument } from '../generated/api.js';
import { DropZone } from '../import/drop-zone.js';
import { titleOf, useSession } from '../sport.js';

export function Onboarding(): VNode {
  const { sport, sportPresets, mayDelete: isAdmin } = useSession();
  const [preset, setPreset] = useState(sport.name);
  const [error, setError] = useState<string>();

  function choose(event: Event): void {
    event.preventDefault();
    setError(undefined);
    mutate(ChooseSportDocument, { preset }).then(
      () => toast(`The sport is ${titleOf(preset).toLowerCase()}.`),
      ({ message }: ApiError) => setError(message),
    );
  }

  return (
    <div class="starts">
      <section class="card stack">
        <h2>Bring your sheet</h2>
        <p class="muted">Any columns, any sport. You see how it was read before anything is stored.</p>
        <DropZone />
      </section>
      <form class="card stack" onSubmit={choose}>
        <h2>Choose a sport</h2>
        <p class="muted">
          Then add players one by one. {titleOf(sport.name)} has: {sport.positions.map(({ label }) => label).join(', ')}
          .
        </p>
        {isAdmin || sport.version === 1 ? (
          <div class="controls">
            <Select
              label="Sport"
              hidesLabel
              value={preset}
              error={error}
              options={[...new Set([...sportPresets, sport.name])].map((name) => [name, titleOf(name)])}
              onChange={setPreset}
            />
            <Button label="Use this sport" type="submit" />
          </div>
        ) : (
          <p>It takes an admin to change it again.</p>
        )}
      </form>
      <section class="card stack">
        <h2>Look around first</h2>
        <p class="muted">Sixty made-up players in three teams, to try picking and splitting with.</p>
        <Button label="Try sample players" onClick={() => mutate(AddSamplePlayersDocument, {}).catch(toastError)} />
      </section>
    </div>
  );
}
