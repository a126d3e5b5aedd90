// The line-up as a list, with each player's rating, price and clubs, and the buttons that act on one player.

import type { VNode } from 'preact';
import { IconButton } from '../components/button.js';
import { factsOf, PlayerLine } from '../components/player-line.js';
import { toast } from '../components/toast.js';
import type { ListedFragment } from '../generated/api.js';
import type { Lineup, Players } from '../lineup/lineup.js';
import { BENCH, type Entry, type Sheet } from '../lineup/sheet.js';
import type { Squads } from '../lineup/squads.js';
import { labelOf, OVERALL, positionsOf, useSession } from '../sport.js';
import type { Picking } from './picking.js';

export function LockButton({ picking, player }: { picking: Picking; player: ListedFragment }): VNode {
  const { locks, pool, shown, toggleLock } = picking;
  const isLocked = locks.some(({ id }) => id === player.id);
  const starts = shown.data?.lineup.starters.some(({ id }) => id === player.id);
  return (
    <IconButton
      icon="lock"
      label={starts ? `Lock ${player.name} to this place` : `Lock ${player.name} in`}
      aria-pressed={isLocked}
      data-once
      onClick={() => {
        if (!isLocked && !pool.isPlaying(player)) pool.tick({ [player.id]: true });
        toggleLock(player.id);
      }}
    />
  );
}

interface PlayerListProps {
  readonly picking: Picking;
  readonly lineup: Lineup;
  readonly players: Players;
  readonly sheet: Sheet;
  readonly squads: Squads;
}

export function PlayerList({ picking, lineup, players, sheet, squads }: PlayerListProps): VNode {
  const { sport } = useSession();
  const { pool, edit } = picking;
  // Clubs tell players apart only if they come from several.
  const hasClubs = new Set(sheet.starters.flatMap(({ id }) => (id ? squads.namesOf(id).join() : []))).size > 1;

  function leaveOut({ id, name }: ListedFragment): void {
    pool.tick({ [id]: false });
    toast(`${name} is not playing, until ticked again.`, async () => pool.tick({ [id]: true }));
  }

  function line(entry: Entry): VNode | undefined {
    const { id, place, skill, rating } = entry;
    const player = players.get(id);
    if (!player) return undefined;
    const facts = [
      place
        ? `${place}${skill === OVERALL ? '' : `, by ${labelOf(sport.skills, skill).toLowerCase()}`}`
        : positionsOf(sport, player),
      ...(hasClubs ? squads.namesOf(id) : []),
      ...factsOf(player),
    ];
    const mark = !pool.isPlaying(player) ? 'not playing' : rating === null && 'no rating';
    return (
      <li key={id}>
        <PlayerLine
          player={player}
          value={rating}
          detail={
            <>
              {facts.join(' · ')} {mark && <mark>{mark}</mark>}
            </>
          }
        />
        <LockButton picking={picking} player={player} />
        {sheet.bench.includes(entry) ? (
          <IconButton
            icon="remove"
            label={`Take ${player.name} off the bench`}
            data-once
            onClick={() => edit({ ...lineup, bench: lineup.bench.filter((each) => each !== id) })}
          />
        ) : (
          <IconButton
            icon="remove"
            label={`Mark ${player.name} as not playing`}
            data-once
            onClick={() => leaveOut(player)}
          />
        )}
      </li>
    );
  }

  return (
    <div>
      <ul class="lines" aria-label="Line-up">
        {sheet.starters.map(line)}
      </ul>
      {sheet.bench.length > 0 && (
        <>
          <h3>{BENCH}</h3>
          <ul class="lines" aria-label={BENCH}>
            {sheet.bench.map(line)}
          </ul>
        </>
      )}
    </div>
  );
}
