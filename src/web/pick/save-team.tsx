import type { VNode } from 'preact';
import { mutate } from '../api/client.js';
import { Button } from '../components/button.js';
import { TextField } from '../components/fields.js';
import { toast } from '../components/toast.js';
import { CreateTeamDocument, type LineupFragment, type RequirementInput } from '../generated/api.js';
import { inTeam, usePool } from '../pool/pool.js';
import { useNameForm } from '../teams/name-form.js';
import { idsOf } from './lineup.js';

export function SaveTeam(props: {
  formation: string;
  requirements: RequirementInput[];
  lineup: LineupFragment;
}): VNode {
  const { formation, requirements, lineup } = props;
  const { team } = usePool();
  const { field, isBusy, submit } = useNameForm('', async (name) => {
    // Picking again with these players pinned saves the displayed team, with the skill that each was picked for.
    // Naming the team that they came from gives them its shirt numbers.
    const among = { ...inTeam(team), id: { in: idsOf(lineup) } };
    const pinned = lineup.picks.map(({ player, position }) => ({ player: player.id, position }));
    const selection = { requirements, strategy: 'OPTIMAL', among, pinned } as const;
    const input = { name, kind: 'LINEUP', formation: formation || null, selection } as const;
    const { createTeam } = await mutate(CreateTeamDocument, { input });
    toast(`${name.trim()} is saved.`);
    location.hash = `#/teams/${createTeam.id}`;
  });

  return (
    <form class="controls with-button" onSubmit={submit}>
      <TextField {...field} hidesLabel placeholder="Team name" />
      <Button label="Save team" type="submit" class="primary" aria-disabled={isBusy} />
    </form>
  );
}
