// The options that no question leads to. They also mend a file that cannot be read at all.

import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Select } from '../components/fields.js';
import { parseNumber } from '../numbers.js';
import { titleOf, useSession } from '../sport.js';
import { ADOPT, chosenFor } from './choices.js';
import {
  type ImportProps,
  NOT_A_NUMBER,
  Switch,
  TYPED_SCALE,
  type TypedAnswer,
  TypedChoice,
  typedText,
} from './controls.js';
import { inPageWords, LABELS } from './wording.js';

const TYPED_SQUAD = typedText(LABELS.team, (name) => [['team', name]]);

const TYPED_OPTIONS: readonly TypedAnswer[] = [
  typedText(LABELS.sheet, (name) => [['sheet', name]]),
  typedText(LABELS.encoding, (name) => [['encoding', name]]),
  typedText(LABELS.names, (column) => [['map', `${column}=name`]]),
  {
    title: 'Lines to skip',
    fields: ['Lines to skip'],
    parse([text = '']) {
      if (!/^([1-9]\d*([ ,]+|$))+$/.test(text)) return 'Type the numbers of lines, such as 3, 7.';
      const label = `Skip line ${text}`;
      return { subject: label, label, parameters: [['skip', String(text.match(/\d+/g))]] };
    },
  },
  TYPED_SCALE,
  {
    title: LABELS.value,
    fields: ['Word', 'A number, yes or no'],
    parse([word, text = '']) {
      const worth = /^(yes|no)$/i.test(text) ? text : parseNumber(text);
      if (Number.isNaN(worth)) return NOT_A_NUMBER;
      return { subject: `word ${word}`, label: `“${word}” is ${worth}`, parameters: [['value', `${word}=${worth}`]] };
    },
  },
];

export function sportLabel(name: string): string {
  return name === 'custom' ? 'A sport of our own' : titleOf(name);
}

export function Options({ sheet, offersSquad }: ImportProps & { offersSquad: boolean }): VNode {
  const { anyone, sportPresets } = useSession();
  const { choices, failure } = sheet.value;
  const details = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (details.current && inPageWords(failure?.error.message ?? '').includes(LABELS.options))
      details.current.open = true;
  }, [failure]);

  function chooseSport(name: string): void {
    const parameters = [ADOPT, ['sport', name] as const];
    const earlier = choices.find((choice) => chosenFor([choice], 'sport'));
    if (name) sheet.choose({ subject: 'sport', label: `Sport: ${sportLabel(name)}`, parameters });
    else if (earlier) sheet.takeBack(earlier);
  }

  return (
    <details ref={details} class="card">
      <summary>{LABELS.options}</summary>
      <div class="stack">
        {anyone.nodes.length === 0 && (
          <Select
            label="Sport"
            value={chosenFor(choices, 'sport') ?? ''}
            options={[
              ['', 'As the sheet suggests'],
              ...[...sportPresets, 'custom'].map((name) => [name, sportLabel(name)] as const),
            ]}
            onChange={chooseSport}
          />
        )}
        <div>
          <Switch sheet={sheet} name="rename" />
          <small>The sheet’s spelling wins, and a row with a player’s id is that player, whatever its name.</small>
        </div>
        {offersSquad && <TypedChoice sheet={sheet} {...TYPED_SQUAD} />}
        {TYPED_OPTIONS.map((option) => (
          <TypedChoice key={option.title} sheet={sheet} {...option} />
        ))}
      </div>
    </details>
  );
}
