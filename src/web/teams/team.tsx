// One saved team: its name, its players and their shirt numbers.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { mutate, refetchAll, useLive } from '../api/client.js';
import { ApiError } from '../api/error.js';
import { Button } from '../components/button.js';
import { CopyButton, PrintButton } from '../components/copy-button.js';
import { Empty, Heading, Loading } from '../components/states.js';
import { toast, toastError } from '../components/toast.js';
import {
  DeleteTeamDocument,
  OneTeamDocument,
  type OneTeamQuery,
  RenameTeamDocument,
  RestoreTeamDocument,
} from '../generated/api.js';
import { counted } from '../numbers.js';
import { useSession } from '../sport.js';
import { AddMembers, MemberLine } from './members.js';
import { NameForm } from './name-form.js';

type TeamDetails = NonNullable<OneTeamQuery['team']>;

function teamText({ name, memberships }: TeamDetails): string {
  return [
    name,
    ...memberships.map(({ number, player }) => `${number == null ? '-' : `${number}.`} ${player.name}`),
  ].join('\n');
}

async function remove({ id, version, name }: TeamDetails): Promise<void> {
  await mutate(DeleteTeamDocument, { id, version });
  location.replace('#/teams');
  toast(`${name} is deleted.`, () => mutate(RestoreTeamDocument, { id }));
}

export function TeamView({ id }: { id: string }): VNode {
  const { mayEdit, mayDelete } = useSession();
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

  return (
    <>
      <Heading title={team.name} detail={counted(team.memberships.length, 'player')}>
        <CopyButton text={teamText(team)} />
        <PrintButton />
        {mayEdit && <Button icon="edit" label="Rename" onClick={() => setOldName(team.name)} />}
      </Heading>
      {oldName !== undefined && (
        <NameForm name={team.name} onSave={(name) => rename(name, team)} onClose={() => setOldName(undefined)} />
      )}
      <div class="columns">
        <section class="card" aria-label="Players">
          {team.memberships.length === 0 && <Empty>Nobody is on this team yet.</Empty>}
          <ul class="lines">
            {team.memberships.map((member) => (
              <MemberLine key={member.id} teamId={id} member={member} />
            ))}
          </ul>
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
