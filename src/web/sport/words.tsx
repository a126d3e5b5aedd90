// Edits the sport's positions, or its skills.

import type { VNode } from 'preact';
import { Checkbox, Select, TextField } from '../components/fields.js';
import { toggled } from '../route.js';
import { ANY, labelOf, OVERALL, titleOf, useSession } from '../sport.js';
import { RowList, type SectionProps } from './row-list.js';
import { isNewKey, newKey, type WordList, type WordValues, withoutWord } from './sport-values.js';

const HINTS = {
  positions: 'Where players play. A player of the position “Any” can take every place.',
  skills: 'What players are rated in. “Overall” is the average of the others, unless it is given.',
};

export function Words({ list, values, errors, edit }: SectionProps & { list: WordList }): VNode {
  const { mayEdit, mayDelete: isAdmin } = useSession();
  const noun = list === 'skills' ? 'skill' : 'position';
  const words = values[list];
  const mayChange = ({ name }: WordValues): boolean => isAdmin || (mayEdit && isNewKey(name));
  const titleFor = ({ label }: WordValues): string => label || `New ${noun}`;
  const listed = (verb: string, names: readonly string[]): string =>
    names.length > 0 ? `${verb} ${names.map((name) => labelOf(words, name)).join(', ')}` : '';

  function remove(word: WordValues): void {
    const edits = withoutWord(values, list, word.name);
    const isInFormations = JSON.stringify(edits.formations) !== JSON.stringify(values.formations);
    const instead = edits.skills?.find(({ name }) => name === OVERALL) ?? edits.skills?.[0];
    const effect = instead
      ? `, and formations will pick by ${instead.label}`
      : ', and so will its places in formations';
    edit(edits, `${titleFor(word)} will go when you save${isInFormations ? effect : ''}.`);
  }

  return (
    <RowList<WordValues>
      {...{ noun, errors }}
      title={titleOf(list)}
      hint={HINTS[list]}
      rows={words}
      minRows={1}
      blank={
        mayEdit
          ? () => ({ name: newKey(), label: '', aliases: '', covers: [], standIns: [], specialist: false })
          : undefined
      }
      summaryOf={(word) => ({
        key: word.name,
        title: titleFor(word),
        detail: [
          word.specialist && 'specialist',
          listed('also takes', word.covers),
          listed('stand-ins:', word.standIns),
        ]
          .filter(Boolean)
          .join(' · '),
        isNew: isNewKey(word.name),
        mayChange: mayChange(word),
      })}
      fieldsOf={(word, change, error) => (
        <>
          <fieldset disabled={!mayChange(word)}>
            <TextField
              label="Name"
              isAutoFocused={word.label === ''}
              value={word.label}
              error={error}
              onChange={(label) => change({ label })}
            />
          </fieldset>
          <fieldset disabled={!mayEdit}>
            <TextField
              label="Also written as"
              placeholder="In sheets, with commas between"
              value={word.aliases}
              onChange={(aliases) => change({ aliases })}
            />
          </fieldset>
          {list === 'positions' && word.name !== ANY && (
            <Cover {...{ word, words, change }} isDisabled={!mayChange(word)} />
          )}
        </>
      )}
      onChange={(rows) => edit({ [list]: rows })}
      onRemove={remove}
    />
  );
}

interface CoverProps {
  readonly word: WordValues;
  readonly words: readonly WordValues[];
  readonly isDisabled: boolean;
  change(changes: Partial<WordValues>): void;
}

function Cover({ word, words, isDisabled, change }: CoverProps): VNode {
  const { covers, standIns, specialist } = word;
  return (
    <fieldset disabled={isDisabled}>
      <legend>Who else can take its places</legend>
      <div class="sport-cover">
        {words
          .filter(({ name }) => name !== word.name && name !== ANY)
          .map(({ name, label }) => (
            <Select
              key={name}
              label={label || 'New position'}
              value={covers.includes(name) ? 'covers' : standIns.includes(name) ? 'standIns' : ''}
              options={[
                ['', 'Cannot'],
                ['covers', 'Just as well'],
                ['standIns', 'As a stand-in'],
              ]}
              onChange={(how) =>
                change({
                  covers: toggled(covers, name, how === 'covers'),
                  standIns: toggled(standIns, name, how === 'standIns'),
                })
              }
            />
          ))}
      </div>
      <Checkbox checked={specialist} onChange={(isOn) => change({ specialist: isOn })}>
        Specialist: a player of any position is only a stand-in
      </Checkbox>
    </fieldset>
  );
}
