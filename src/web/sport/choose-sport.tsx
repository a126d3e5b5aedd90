// Sets one of the shipped sports.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { mutate } from '../api/client.js';
import { useLive } from '../api/live.js';
import { ActionButton } from '../components/action-button.js';
import { Select } from '../components/fields.js';
import { NeedsRole } from '../components/needs-role.js';
import { Loading } from '../components/states.js';
import { BeginningsDocument, UpdateSportDocument } from '../generated/api.js';
import { titleOf, useSession } from '../sport.js';
import { announceSport, ChangeDialog, type SportChange } from './change-dialog.js';

export function ChooseSport(): VNode {
  const { sport, sportPresets, mayEdit, mayDelete: isAdmin } = useSession();
  const { data, problem } = useLive(BeginningsDocument, {});
  const [chosen, setChosen] = useState<string>();
  const [change, setChange] = useState<SportChange>();
  if (!data) return <Loading what="the sports" problem={problem} />;
  if (!(data.isNewRoster ? mayEdit : isAdmin))
    return <NeedsRole who={data.isNewRoster ? 'editor' : 'admin'} to="choose another sport" />;

  const own = sportPresets.find((name) => name === sport.name);
  const preset = chosen ?? own ?? '';

  async function choose(): Promise<void> {
    if (!preset) throw new Error('Choose a sport from the list first.');
    const wanted = { input: { preset }, version: sport.version };
    if (!data?.isNewRoster) return setChange(wanted);
    await mutate(UpdateSportDocument, wanted);
    announceSport(wanted.input);
  }

  return (
    <div class="controls">
      <Select
        label="Sport"
        hidesLabel
        value={preset}
        options={(own ? sportPresets : ['', ...sportPresets]).map((name) => [name, titleOf(name) || 'Choose…'])}
        onChange={setChosen}
      />
      <ActionButton label="Use this sport" onAction={choose} />
      {change && <ChangeDialog change={change} onClose={() => setChange(undefined)} />}
    </div>
  );
}
