// Pairs of players to keep on one side, or on different ones.

import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useLive } from '../api/live.js';
import { nameOf } from '../api/names.js';
import { isolated } from '../bidi.js';
import { Button, IconButton } from '../components/button.js';
import { Select, type SelectOptions } from '../components/fields.js';
import { PlayerListDocument } from '../generated/api.js';
import { MAX_PLAYERS } from '../pool/pool.js';
import { joined } from '../sentences.js';
import { formatGroups, type OptionProps, PAIR_KINDS, type PairKind } from './settings.js';

const EFFECTS = { together: 'on the same side', apart: 'on different sides' };

export function Pairs({ settings, playing, onChange }: OptionProps): VNode {
  const [[first, second], setChosen] = useState<[string, string]>(['', '']);
  const summary = useRef<HTMLElement>(null);
  const pairs = PAIR_KINDS.flatMap((kind) => settings[kind].map((ids) => ({ kind, ids })));
  const filter = { id: { in: pairs.flatMap(({ ids }) => ids) } };
  const named = useLive(PlayerListDocument, { filter, first: MAX_PLAYERS }, { pause: pairs.length === 0 });
  const isDeleted = (id: string): boolean =>
    !named.isStale && named.data?.players.nodes.every((player) => player.id !== id) === true;
  const optionsWithout = (other: string): SelectOptions => [
    ['', 'Choose…'],
    ...playing
      .filter(({ id }) => id !== other)
      .sort((a, b) => a.name.localeCompare(b.name))
      .map(({ id, name }) => [id, name] as const),
  ];

  /** Moves a pair to the list `as`, or removes it. */
  function setPair(pair: readonly string[], as: PairKind | undefined): void {
    const textOf = (kind: PairKind): string =>
      formatGroups([
        ...settings[kind].filter((ids) => !ids.every((id) => pair.includes(id))),
        ...(kind === as ? [pair] : []),
      ]);
    onChange({ together: textOf('together'), apart: textOf('apart') });
    if (as) setChosen(['', '']);
    else summary.current?.focus();
  }

  return (
    <details>
      <summary ref={summary}>Together or apart {pairs.length > 0 && <span class="count">{pairs.length}</span>}</summary>
      <div class="stack tight">
        <div class="controls">
          <Select
            label="One player"
            value={first}
            options={optionsWithout(second)}
            onChange={(id) => setChosen([id, second])}
          />
          <Select
            label="Another player"
            value={second}
            options={optionsWithout(first)}
            onChange={(id) => setChosen([first, id])}
          />
        </div>
        {playing.length === MAX_PLAYERS && <small>No more than {MAX_PLAYERS} of the ticked players are listed.</small>}
        <div class="controls">
          {PAIR_KINDS.map((kind) => (
            <Button
              label={`Keep ${kind}`}
              key={kind}
              aria-disabled={!first || !second}
              onClick={() => first && second && setPair([first, second], kind)}
            />
          ))}
        </div>
        <ul class="lines">
          {pairs.map(({ kind, ids }) => {
            const text = joined(
              ids.map((id) => isolated(nameOf('player', id) ?? (isDeleted(id) ? 'a deleted player' : '…'))),
            );
            return (
              <li key={`${kind} ${ids}`}>
                <span class="who">
                  {text}{' '}
                  <small>
                    {EFFECTS[kind]}
                    {ids.some(isDeleted) && ', but a deleted player is left out'}
                  </small>
                </span>
                <IconButton
                  icon="remove"
                  label={`Stop keeping ${text} ${kind}`}
                  data-once
                  onClick={() => setPair(ids, undefined)}
                />
              </li>
            );
          })}
        </ul>
      </div>
    </details>
  );
}
