// Says that the roster has sample players, and removes them.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { mutate } from '../api/client.js';
import { useLive } from '../api/live.js';
import { Button } from '../components/button.js';
import { Confirm } from '../components/confirm.js';
import { Checkbox } from '../components/fields.js';
import { NeedsRole } from '../components/needs-role.js';
import { Loading, OutOfDate } from '../components/states.js';
import { toast } from '../components/toast.js';
import { BeginningsDocument, RemoveSamplePlayersDocument, SampleRemovalDocument } from '../generated/api.js';
import { counted } from '../numbers.js';
import { toggled } from '../route.js';
import { useSession } from '../sport.js';

/** It shows nothing on a roster that has no sample players. */
export function SampleNote(): VNode {
  const { mayDelete } = useSession();
  const hasSample = useLive(BeginningsDocument, {}).data?.hasSamplePlayers;
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      {hasSample && (
        <div class="aside screen-only">
          This roster has made-up sample players.
          {mayDelete ? (
            <Button label="Remove the sample players" class="quiet" data-once onClick={() => setOpen(true)} />
          ) : (
            <NeedsRole who="admin" to="remove them" />
          )}
        </div>
      )}
      {isOpen && <RemoveSample onClose={() => setOpen(false)} />}
    </>
  );
}

function RemoveSample({ onClose }: { onClose(): void }): VNode {
  const [including, setIncluding] = useState<string[]>([]);
  const live = useLive(SampleRemovalDocument, { including });
  const { players = 0, teams = [], edited = [] } = live.data?.sampleRemoval ?? {};

  async function remove(): Promise<void> {
    const { removeSamplePlayers: count } = await mutate(RemoveSamplePlayersDocument, { including });
    toast(`${counted(count, 'sample player')} ${count === 1 ? 'is' : 'are'} removed.`);
  }

  return (
    <Confirm
      title="Remove the sample players?"
      action="Remove for good"
      isPending={!live.data || live.isStale}
      onConfirm={remove}
      onClose={onClose}
    >
      <OutOfDate live={live} />
      {live.data ? (
        <p>
          This erases {counted(players, 'sample player')}
          {teams.length > 0 && ` and ${counted(teams.length, 'team')}: ${teams.join(', ')}`}. It cannot be undone. The
          players and squads that you added stay.
        </p>
      ) : (
        <Loading what="the sample" problem={live.problem} />
      )}
      {edited.length > 0 && (
        <fieldset>
          <legend>These were edited, and may be real by now. They stay unless you tick them.</legend>
          {edited.map(({ playerId, name }) => (
            <Checkbox
              key={playerId}
              checked={including.includes(playerId)}
              onChange={(isIn) => setIncluding(toggled(including, playerId, isIn))}
            >
              <bdi>{name}</bdi>
            </Checkbox>
          ))}
          <Button label="Tick them all" onClick={() => setIncluding(edited.map(({ playerId }) => playerId))} />
        </fieldset>
      )}
    </Confirm>
  );
}
