// A team's members: their shirt numbers, and adding and removing them.

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { mutate } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { useLive } from '../api/live.js';
import { IconButton } from '../components/button.js';
import { Search, TextField } from '../components/fields.js';
import { PlayerLine } from '../components/player-line.js';
import { Empty } from '../components/states.js';
import { toast, toastError } from '../components/toast.js';
import {
  AddMemberDocument,
  type MemberFragment,
  PlayerListDocument,
  PutBackMemberDocument,
  RemoveMemberDocument,
  SetLineupDocument,
  SetNumberDocument,
} from '../generated/api.js';
import { labelOf, useSession } from '../sport.js';

const SUGGESTIONS = 6;

interface Place {
  readonly teamId: string;
  readonly member: MemberFragment;
  /** Where the member is among all of the team's. */
  readonly index: number;
}

/** A new membership comes last, so in a line-up it is then moved to where it was. A plain squad has no order to keep. */
async function putBack({ teamId, member: { player, number, skill, position, bench }, index }: Place): Promise<void> {
  const input = { team: teamId, player: player.id, number, skill, position, bench };
  const { kind, version, memberships } = (await mutate(PutBackMemberDocument, { input })).createMembership.team;
  if (kind === 'SQUAD' && !memberships.some((each) => each.position || each.bench)) return;
  const lineup = memberships.map(({ playerId, position, bench }) => ({ player: playerId, position, bench }));
  lineup.splice(index, 0, ...lineup.splice(-1));
  await mutate(SetLineupDocument, { id: teamId, lineup, version });
}

export function MemberLine(place: Place): VNode {
  const { mayEdit, sport } = useSession();
  const { id, number, position, player } = place.member;
  const [typed, setTyped] = useState<string>();
  const [error, setError] = useState<string>();
  useEffect(() => {
    if (typed?.trim() === String(number ?? '')) setTyped(undefined); // It is saved, so show the server's value.
  }, [typed, number]);

  function saveNumber(): void {
    const text = typed?.trim();
    setError(undefined);
    if (text === undefined) return;
    if (!/^\d{0,3}$/.test(text)) setError('A number from 0 to 999.');
    else {
      const parsed = text === '' ? null : Number(text);
      setTyped(String(parsed ?? ''));
      mutate(SetNumberDocument, { id, number: parsed }).catch(({ message }: ApiError) => setError(message));
    }
  }

  async function remove(): Promise<void> {
    await mutate(RemoveMemberDocument, { id });
    toast(`${player.name} is off the team.`, () => putBack(place));
  }

  return (
    <li class="member">
      {mayEdit ? (
        <TextField
          label={`Shirt number of ${player.name}`}
          hidesLabel
          inputMode="numeric"
          placeholder="No."
          value={typed ?? String(number ?? '')}
          error={error}
          onChange={setTyped}
          onCommit={saveNumber}
        />
      ) : (
        <strong class="field">{number ?? '–'}</strong>
      )}
      <PlayerLine player={player} detail={position && labelOf(sport.positions, position)} />
      {mayEdit && (
        <IconButton
          icon="remove"
          label={`Take ${player.name} off the team`}
          onClick={() => remove().catch(toastError)}
        />
      )}
    </li>
  );
}

export function AddMembers({ teamId }: { teamId: string }): VNode {
  const [q, setQ] = useState('');
  const filter = { q: q.trim() || undefined, teams: { ne: teamId } };
  const { data } = useLive(PlayerListDocument, { filter, sort: ['NAME_ASC'], first: SUGGESTIONS });
  const add = (player: string): Promise<unknown> =>
    mutate(AddMemberDocument, { input: { team: teamId, player } }).catch(toastError);
  return (
    <section class="card stack tight" aria-label="Add players">
      <h2>Add players</h2>
      <Search label="Find a player" value={q} onChange={setQ} />
      {data?.players.nodes.length === 0 && (
        <Empty>{q ? `Nobody else matches “${q}”.` : 'There is nobody else to add.'}</Empty>
      )}
      <ul class="lines">
        {data?.players.nodes.map((player) => (
          <li key={player.id}>
            <PlayerLine player={player} />
            <IconButton icon="add" label={`Add ${player.name}`} onClick={() => add(player.id)} />
          </li>
        ))}
      </ul>
    </section>
  );
}
