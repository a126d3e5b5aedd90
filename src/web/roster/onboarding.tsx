// The three ways to begin with an empty roster.

import type { VNode } from 'preact';
import { mutate } from '../api/client.js';
import { useLive } from '../api/live.js';
import { ActionButton } from '../components/action-button.js';
import { toast } from '../components/toast.js';
import { AddSamplePlayersDocument, BeginningsDocument } from '../generated/api.js';
import { DropZone } from '../import/drop-zone.js';
import { ChooseSport } from '../sport/choose-sport.js';
import { titleOf, useSession } from '../sport.js';

async function addSample(): Promise<void> {
  const { addSamplePlayers: wasEmpty } = await mutate(AddSamplePlayersDocument, {});
  if (!wasEmpty) toast('The roster has players by now, so no sample players were added.');
}

export function Onboarding(): VNode {
  const { sport } = useSession();
  const isNew = useLive(BeginningsDocument, {}).data?.isNewRoster;

  return (
    <div class="starts">
      <section class="card stack">
        <h2>Bring your sheet</h2>
        <p class="muted">Any columns, any sport. You see how it was read before anything is stored.</p>
        <DropZone />
      </section>
      <section class="card stack">
        <h2>Choose a sport</h2>
        <p class="muted">
          Then add players one by one. {titleOf(sport.name)} has: {sport.positions.map(({ label }) => label).join(', ')}
          .
        </p>
        <ChooseSport />
      </section>
      <section class="card stack">
        <h2>Look around first</h2>
        <p class="muted">
          Made-up {isNew && 'football '}players in three teams, to try picking and splitting with. It takes an admin to
          remove them again.
        </p>
        <ActionButton label="Try sample players" onAction={addSample} />
      </section>
    </div>
  );
}
