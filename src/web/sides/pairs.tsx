// Pairs of players to keep on one side, or on different ones.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useLive } from '../api/live.js';
import { Button, IconButton } from '../components/button.js';
import { Select, type SelectOptions } from '../components/fields.js';
import { PlayerListDocument } from '../generated/api.js';
import type { Pool } from '../pool/pool.js';
import { parseList, setParams } from '../route.js';

const KINDS = ['together', 'apart'] as const;
/** The server's limit on the players in a split. */
const MAX_PLAYERS = 200;

type PairKind = (typeof KINDS)[number];
type PairsByKind = Readonly<Record<PairKind, string[][]>>;

export function parsePairs(params: URLSearchParams): PairsByKind {
  const read = (kind: PairKind): string[][] => parseList(params, kind).map((pair) => pair.split('-'));
  return { together: read('together'), apart: read('apart') };
}

export function Pairs({ pool, pairs }: { pool: Pool; pairs: PairsByKind }): VNode {
  const [[first, second], setChosen] = useState<[string, string]>(['', '']);
  const listed = { sort: ['NAME_ASC'], first: MAX_PLAYERS };
  const ids = Object.values(pairs).flat(2);
  const present = useLive(PlayerListDocument, { filter: pool.filter, ...listed }).data?.players.nodes ?? [];
  const named = useLive(PlayerListDocument, { filter: { id: { in: ids } }, ...listed }).data?.players.nodes;
  const nameOf = (id: string): string =>
    [...present, ...(named ?? [])].find((player) => player.id === id)?.name ?? (named ? 'somebody who has gone' : '…');
  const optionsWithout = (other: string): SelectOptions => [
    ['', 'Choose…'],
    ...present.filter(({ id }) => id !== other).map(({ id, name }) => [id, name] as const),
  ];

  /** Moves a pair to the list `as`, or removes it. */
  function setPair(pair: readonly string[], as: PairKind | undefined): void {
    const others = (kind: PairKind): string[][] => pairs[kind].filter((each) => !each.every((id) => pair.includes(id)));
    const texts = (kind: PairKind): string[] =>
      [...others(kind), ...(kind === as ? [pair] : [])].map((each) => each.join('-'));
    setParams({ together: texts('together'), apart: texts('apart') });
    setChosen(['', '']);
  }

  return (
    <details open={ids.length > 0 || undefined}>
      <summary>Together or apart</summary>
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
        <div class="controls">
          {KINDS.map((kind) => (
            <Button
              label={`Keep ${kind}`}
              key={kind}
              aria-disabled={!first || !second}
              onClick={() => first && second && setPair([first, second], kind)}
            />
          ))}
        </div>
        <ul class="lines">
          {KINDS.flatMap((kind) =>
            pairs[kind].map((pair) => {
              const text = pair.map(nameOf).join(' and ');
              return (
                <li key={`${kind} ${pair}`}>
                  <span class="who">
                    <bdi>{text}</bdi> <small>{kind === 'apart' ? 'on different sides' : 'on the same side'}</small>
                  </span>
                  <IconButton
                    icon="remove"
                    label={`Stop keeping ${text} ${kind}`}
                    onClick={() => setPair(pair, undefined)}
                  />
                </li>
              );
            }),
          )}
        </ul>
      </div>
    </details>
  );
}
