// One saved team: its name and formation, its players' places and shirt numbers, and its bench.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { mutate, refetchAll } from '../api/client.js';
import { ApiError } from '../api/error.js';
import { useLive } from '../api/live.js';
import { Button } from '../components/button.js';
import { CopyButton, PrintButton } from '../components/copy-button.js';
import { Empty, Heading, Loading } from '../components/states.js';
import { toast, toastError } from '../components/toast.js';
import {
  DeleteTeamDocument,
  type MemberFragment,
  OneTeamDocument,
  type OneTeamQuery,
  RenameTeamDocument,
  RestoreTeamDocument,
} from '../generated/api.js';
import { counted } from '../numbers.js';
import { labelOf, type SportInfo, titleOf, useSession } from '../sport.js';
import { AddMembers, MemberLine } from './members.js';
import { NameForm } from './name-form.js';

type TeamDetails = NonNullable<OneTeamQuery['team']>;

function teamText({ name, formation, memberships }: TeamDetails, sport: SportInfo): string {
  const lineOf = ({ number, position, player }: MemberFragment): string =>
    `${number == null ? '-' : `${number}.`} ${player.name}${position ? ` (${labelOf(sport.positions, position)})` : ''}`;
  const bench = memberships.filter((member) => member.bench);
  return [
    formation ? `${name} (${titleOf(formation)})` : name,
    ...memberships.filter((member) => !member.bench).map(lineOf),
    ...(bench.length > 0 ? ['Bench', ...bench.map(lineOf)] : []),
  ].join('\n');
}

async function remove({ id, version, name }: TeamDetails): Promise<void> {
  await mutate(DeleteTeamDocument, { id, version });
  location.replace('#/teams');
  toast(`${name} is deleted.`, () => mutate(RestoreTeamDocument, { id }));
}

export function TeamView({ id }: { id: string }): VNode {
  const { mayEdit, mayDelete, sport } = useSession();
  const { data, problem } = useLive(OneTeamDocument, { id });
  /** The name as it was when renaming began. */
  const [oldName, setOldName] = useState<string>();
  const team = data?.team;
  if (!data) return <Loading what="the team" problem={problem} onRetry={refetchAll} />;
  if (!team)
    return (
      <>
        <Heading title="No such team" />
        <Empty>
          It may have been deleted. <a href="#/teams">See all teams.</a>
        </Empty>
      </>
    );

  async function rename(name: string, now: TeamDetails): Promise<unknown> {
    if (now.name === oldName) return mutate(RenameTeamDocument, { id, name, version: now.version });
    setOldName(now.name);
    throw new ApiError(`Somebody else has just named it “${now.name}”. Save again to use your name.`);
  }

  const size = counted(team.memberships.length, 'player');
  const listOf = (isBench: boolean): VNode => (
    <ul class="lines">
      {team.memberships.map(
        (member, index) =>
          member.bench === isBench && <MemberLine key={member.id} teamId={id} member={member} index={index} />,
      )}
    </ul>
  );

  return (
    <>
      <Heading title={team.name} detail={team.formation ? `${titleOf(team.formation)} · ${size}` : size}>
        <CopyButton text={teamText(team, sport)} />
        <PrintButton />
        {mayEdit && <Button icon="edit" label="Rename" onClick={() => setOldName(team.name)} />}
      </Heading>
      {oldName !== undefined && (
        <NameForm name={team.name} onSave={(name) => rename(name, team)} onClose={() => setOldName(undefined)} />
      )}
      <div class="columns">
        <section class="card" aria-label="Players">
          {team.memberships.length === 0 && <Empty>Nobody is on this team yet.</Empty>}
          {listOf(false)}
          {team.memberships.some(({ bench }) => bench) && (
            <section aria-label="Bench">
              <h2>Bench</h2>
              {listOf(true)}
            </section>
          )}
        </section>
        <div class="stack beside">
          {mayEdit && <AddMembers teamId={id} />}
          <div class="actions">
            <a class="button" href={`#/pick?team=${id}`}>
              Pick from this team
            </a>
            <a class="button" href={`#/sides?team=${id}`}>
              Split it into sides
            </a>
            {mayDelete && (
              <Button label="Delete team" class="quiet danger" onClick={() => remove(team).catch(toastError)} />
            )}
          </div>
        </div>
      </div>
    </>
  );
}
