// The stored players who are not in the sheet, with what can be done about each.

import type { VNode } from 'preact';
import { releaseResults } from '../api/held.js';
import { useLive } from '../api/live.js';
import type { Report } from '../api/sheets.js';
import { ActionButton } from '../components/action-button.js';
import { Select } from '../components/fields.js';
import { toast } from '../components/toast.js';
import { ReportedPlayersDocument } from '../generated/api.js';
import { counted, formatNumber } from '../numbers.js';
import { storeAvailability } from '../pool/ticks.js';
import { positionsOf, useSession } from '../sport.js';
import { type ImportProps, More } from './controls.js';
import { OPEN_UP_TO } from './outcome.js';

type Missing = Report['missing'];

async function setAvailable(players: Missing, isAvailable: boolean): Promise<void> {
  await storeAvailability(players.map(({ id }) => [String(id), isAvailable]));
  releaseResults();
}

async function mark(players: Missing, isAvailable: boolean): Promise<void> {
  await setAvailable(players, isAvailable);
  const who = players.length === 1 ? players[0]?.name : counted(players.length, 'player');
  toast(`Marked ${who} as ${isAvailable ? '' : 'not '}available.`, () => setAvailable(players, !isAvailable));
}

export function MissingPlayers({ sheet, report }: ImportProps & { report: Report }): VNode {
  const { sport } = useSession();
  const { missing, missingCount, created, createdPlayers } = report;
  const { data } = useLive(ReportedPlayersDocument, { ids: missing.map(({ id }) => String(id)) });
  const stored = new Map(data?.players.nodes.map((player) => [Number(player.id), player]));
  const available = missing.filter(({ id }) => stored.get(id)?.available);
  const newNames = createdPlayers.map(({ line, name }) => [String(line), `${name} (line ${line})`] as const);

  function rename({ id, name }: Missing[number], line: string): void {
    const label = `${name} is now ${createdPlayers.find((row) => String(row.line) === line)?.name}`;
    if (line) sheet.choose({ subject: `player ${id}`, label, parameters: [['same', `${line}=#${id}`]] });
  }

  return (
    <section class="card" aria-label="Not in the sheet" tabIndex={-1}>
      <details open={missingCount <= OPEN_UP_TO}>
        <summary>
          Not in the sheet <span class="count">{formatNumber(missingCount)}</span>
        </summary>
        <p class="muted">
          They stay on the roster. Marking who is available is saved at once, whether or not you import.
          {created > newNames.length && ` Only the first ${newNames.length} new names are offered.`}
        </p>
        <ul class="lines missing">
          {missing.map((each) => {
            const player = stored.get(each.id);
            const isAway = player?.available === false;
            const action = isAway ? 'available' : 'not available';
            return (
              <li key={each.id}>
                <span class="who">
                  <bdi>{each.name}</bdi>{' '}
                  <small>
                    {player && positionsOf(sport, player)}
                    {isAway && ' · not available'}
                  </small>
                </span>
                <ActionButton
                  label={`Mark ${action}`}
                  aria-label={`Mark ${action}: ${each.name}`}
                  class="quiet"
                  onAction={() => mark([each], isAway)}
                />
                {created > 0 && (
                  <Select
                    label={`New name of ${each.name}`}
                    hidesLabel
                    value=""
                    options={[['', 'Has a new name in the sheet?'], ...newNames]}
                    onChange={(line) => rename(each, line)}
                  />
                )}
              </li>
            );
          })}
        </ul>
        <More count={missingCount - missing.length} />
        {available.length > 1 && (
          <ActionButton
            label={`Mark these ${available.length} not available`}
            onAction={() => mark(available, false)}
          />
        )}
      </details>
    </section>
  );
}
