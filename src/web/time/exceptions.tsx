// The periods that players miss, and those that they played before the game.

import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { nameOf } from '../api/names.js';
import { IconButton } from '../components/button.js';
import { Checkbox, numberOptions, Select } from '../components/fields.js';
import type { PlayerListQuery } from '../generated/api.js';
import { counted } from '../numbers.js';
import { MAX_PLAYERS } from '../pool/pool.js';
import { parseList, setParams } from '../route.js';
import { joined } from '../sentences.js';

export interface Exception {
  readonly id: string;
  /** The numbers of the periods that the player misses. They may go beyond a game that has since been shortened. */
  readonly misses: readonly number[];
  readonly played: number;
}

/** Five games of twelve periods. */
const MAX_PLAYED = 60;

/** Parses `absent=7:1-2` and `played=7:3`. */
export function parseExceptions(params: URLSearchParams): Exception[] {
  const read = (name: string): Map<string, number[]> =>
    new Map(
      parseList(params, name).flatMap((text) => {
        const [, id, numbers] = /^([1-9]\d*):(\d{1,3}(?:-\d{1,3})*)$/.exec(text) ?? [];
        return id && numbers ? [[id, numbers.split('-').map(Number).filter(Boolean)]] : [];
      }),
    );
  const [absent, played] = [read('absent'), read('played')];
  const ids = [...new Set([...absent.keys(), ...played.keys()])].sort((a, b) => Number(a) - Number(b));
  return ids.map((id) => ({ id, misses: absent.get(id) ?? [], played: played.get(id)?.[0] ?? 0 }));
}

/** Replaces a player's exception. What is left out of it is cleared. */
export function setException(all: readonly Exception[], id: string, own: Partial<Exception> = {}): void {
  const next = [...all.filter((each) => each.id !== id), { id, misses: [], played: 0, ...own }];
  setParams({
    absent: next.flatMap((each) => (each.misses.length > 0 ? `${each.id}:${each.misses.join('-')}` : [])),
    played: next.flatMap((each) => (each.played > 0 ? `${each.id}:${each.played}` : [])),
  });
}

function describe({ misses, played }: Exception, periods: number): string {
  const numbers = misses.map((period) => (period > periods ? `${period} (not in this game)` : String(period)));
  return joined([
    ...(misses.length > 0 ? [`misses period${misses.length > 1 ? 's' : ''} ${numbers.join(', ')}`] : []),
    ...(played > 0 ? [`has played ${counted(played, 'period')}`] : []),
  ]);
}

interface ExceptionsProps {
  readonly exceptions: readonly Exception[];
  readonly periods: number;
  /** How many of them have been played. */
  readonly pastCount: number;
  readonly players: PlayerListQuery['players'] | undefined;
}

export function Exceptions({ exceptions, periods, pastCount, players }: ExceptionsProps): VNode {
  const [chosen, setChosen] = useState('');
  const summary = useRef<HTMLElement>(null);
  const own = exceptions.find(({ id }) => id === chosen);
  const { misses = [], played = 0 } = own ?? {};

  function setMissed(period: number, isMissed: boolean): void {
    const next = [...misses.filter((each) => each !== period), ...(isMissed ? [period] : [])];
    setException(exceptions, chosen, { played, misses: next.sort((a, b) => a - b) });
  }

  return (
    <details>
      <summary ref={summary}>
        Periods missed or played {exceptions.length > 0 && <span class="count">{exceptions.length}</span>}
      </summary>
      <div class="stack tight">
        <Select
          label="Player"
          value={chosen}
          options={[['', 'Choose…'], ...(players?.nodes ?? []).map(({ id, name }) => [id, name] as const)]}
          onChange={setChosen}
        />
        {players?.pageInfo.hasNextPage && <small>Only the first {MAX_PLAYERS} of the ticked players are listed.</small>}
        {chosen && (
          <>
            <fieldset class="missed">
              <legend>Misses these periods</legend>
              {numberOptions(1, periods).map(([period]) => (
                <Checkbox
                  key={period}
                  checked={misses.includes(Number(period))}
                  disabled={Number(period) <= pastCount}
                  onChange={(isMissed) => setMissed(Number(period), isMissed)}
                >
                  <span class="sr-only">Period </span>
                  {period}
                </Checkbox>
              ))}
            </fieldset>
            <Select
              label="Periods played before this game"
              value={String(played)}
              options={numberOptions(0, Math.max(MAX_PLAYED, played))}
              onChange={(count) => setException(exceptions, chosen, { misses, played: Number(count) })}
            />
          </>
        )}
        <ul class="lines">
          {exceptions.map((exception) => {
            const name = nameOf('player', exception.id) ?? '…';
            return (
              <li key={exception.id}>
                <span class="who">
                  <bdi>{name}</bdi> <small>{describe(exception, periods)}</small>
                </span>
                <IconButton
                  icon="remove"
                  label={`Clear the periods of ${name}`}
                  data-once
                  onClick={() => {
                    setException(exceptions, exception.id);
                    summary.current?.focus();
                  }}
                />
              </li>
            );
          })}
        </ul>
      </div>
    </details>
  );
}
