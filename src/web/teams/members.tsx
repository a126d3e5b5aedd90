// A team's members, and adding and removing them.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { mutate, query } from '../api/client.js';
import { ApiError } from '../api/error.js';
import { useLive } from '../api/live.js';
import { ActionButton } from '../components/action-button.js';
import { Search } from '../components/fields.js';
import { PlayerLine } from '../components/player-line.js';
import { Empty, OutOfDate } from '../components/states.js';
import { toast } from '../components/toast.js';
import {
  AddMemberDocument,
  type CreateMembershipInput,
  type MemberFragment,
  OneTeamDocument,
  PlayerListDocument,
  RemoveMemberDocument,
  UpdateTeamDocument,
} from '../generated/api.js';
import { useSquadsOf } from '../lineup/squads.js';
import { useSession } from '../sport.js';
import { entriesOf, entryOf, isLineup, type SavedTeam } from './saved-lineup.js';
import { ShirtNumberField } from './shirt-number.js';

const SUGGESTIONS = 6;

/** In a line-up the member goes back to where it was in the order. A plain squad has no order to keep. */
async function putBack(before: SavedTeam, member: MemberFragment): Promise<unknown> {
  const { id } = before;
  const { team } = await query(OneTeamDocument, { id });
  if (!team) throw new ApiError(`${before.name} has been deleted.`);
  if (team.memberships.some(({ player }) => player.id === member.player.id)) return;
  if (!isLineup(before)) return mutate(AddMemberDocument, { input: { team: id, ...entryOf(member) } });
  const lineup = entriesOf(team).toSpliced(before.memberships.indexOf(member), 0, entryOf(member));
  return mutate(UpdateTeamDocument, { id, input: { lineup }, version: team.version });
}

interface MemberLineProps {
  readonly team: SavedTeam;
  readonly member: MemberFragment;
  /** The member's place, if the heading above does not say it. */
  readonly place: string;
  /** Whether a team-mate has the same shirt number. */
  readonly sharesNumber: boolean;
  readonly asOf: number;
}

export function MemberLine({ team, member, place, sharesNumber, asOf }: MemberLineProps): VNode {
  const { mayEdit } = useSession();
  const { id, number, position, player } = member;

  async function remove(): Promise<void> {
    await mutate(RemoveMemberDocument, { id });
    toast(`${player.name} is off the team.`, () => putBack(team, member));
  }

  return (
    <li class="member">
      {mayEdit ? <ShirtNumberField member={member} asOf={asOf} /> : <strong class="field">{number ?? '–'}</strong>}
      <PlayerLine
        player={player}
        detail={sharesNumber ? <mark>same number as another</mark> : position ? place : undefined}
      />
      {mayEdit && <ActionButton isBare icon="remove" label={`Take ${player.name} off the team`} onAction={remove} />}
    </li>
  );
}

/** In a line-up, they join the substitutes, with their squad's shirt numbers. */
export function AddMembers({ team }: { team: SavedTeam }): VNode {
  const [q, setQ] = useState('');
  const filter = { q: q.trim() || undefined, teams: { ne: team.id } };
  const list = useLive(PlayerListDocument, { filter, sort: ['NAME_ASC'], first: SUGGESTIONS });
  const { nodes, pageInfo } = list.data?.players ?? {};
  const bench = isLineup(team);
  const squad = useSquadsOf(bench ? team.memberships.map(({ player }) => player.id) : []).main;
  const inputFor = (player: string): CreateMembershipInput => ({
    team: team.id,
    player,
    bench,
    number: bench ? squad?.memberships.find(({ playerId }) => playerId === player)?.number : null,
  });
  const title = bench ? 'Add substitutes' : 'Add players';
  return (
    <section class="card stack tight" aria-label={title}>
      <h2>{title}</h2>
      <Search label="Find a player" value={q} onChange={setQ} />
      {list.isStale && <OutOfDate live={list} />}
      {nodes?.length === 0 && <Empty>{q ? `Nobody else matches “${q}”.` : 'There is nobody else to add.'}</Empty>}
      <ul class="lines">
        {nodes?.map((player) => (
          <li key={player.id}>
            <PlayerLine player={player} />
            {!player.available && <mark>not available</mark>}
            <ActionButton
              isBare
              icon="add"
              label={`Add ${player.name}`}
              onAction={() => addMember(inputFor(player.id))}
            />
          </li>
        ))}
      </ul>
      {pageInfo?.hasNextPage && <p class="muted">Search to find the others.</p>}
    </section>
  );
}

/** A player who is on the team already, as after a second tap or a colleague's, is just what was asked for. */
async function addMember(input: CreateMembershipInput): Promise<void> {
  await mutate(AddMemberDocument, { input }).catch((error: ApiError) => {
    if (!error.message.includes(' is already on ')) throw error;
  });
}
