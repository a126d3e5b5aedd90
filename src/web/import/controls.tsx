// The controls that make a choice about the sheet.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Answer, Parameter, Question } from '../api/sheets.js';
import { Button } from '../components/button.js';
import { Checkbox, FieldError, TextField } from '../components/fields.js';
import { formatNumber, parseNumber } from '../numbers.js';
import { ADOPT, isOn } from './choices.js';
import type { SheetImport } from './sheet-import.js';
import { LABELS } from './wording.js';

export interface ImportProps {
  readonly sheet: SheetImport;
}

type SwitchName = 'adopt' | 'skip-invalid' | 'sync-teams' | 'rename';

/** Its choice has no label, as the box shows it. */
export function Switch({ sheet, name }: ImportProps & { name: SwitchName }): VNode {
  return (
    <Checkbox
      checked={isOn(sheet.value.choices, name, name === 'adopt' && sheet.adoptsByDefault)}
      onChange={(isTicked) => sheet.choose({ subject: name, label: '', parameters: [[name, isTicked ? '' : 'false']] })}
    >
      {LABELS[name]}
    </Checkbox>
  );
}

export interface TypedAnswer {
  /** Names the form. */
  readonly title: string;
  readonly fields: readonly string[];
  /** Gives a sentence if the texts cannot be used. None of them is empty. */
  parse(texts: readonly string[]): (Answer & { subject?: string }) | string;
}

export function typedText(title: string, parametersOf: (text: string) => Parameter[]): TypedAnswer {
  return {
    title,
    fields: [title],
    parse: ([text = '']) => ({ label: `${title}: ${text}`, parameters: parametersOf(text) }),
  };
}

export const NOT_A_NUMBER = 'Type a number, such as 3 or 6.5.';

export const TYPED_SCALE: TypedAnswer = {
  title: LABELS.scale,
  fields: ['Lowest', 'Highest'],
  parse(texts) {
    const [min = 0, max = 0] = texts.map((text) => Number(parseNumber(text)));
    if (!Number.isInteger(min) || !Number.isInteger(max) || min >= max)
      return 'Type two whole numbers, the lower first.';
    return { label: `A scale of ${min} to ${max}`, parameters: [ADOPT, ['scale', `${min}-${max}`]] };
  },
};

/** Once it is used, what was typed moves to the list of choices. */
export function TypedChoice(props: ImportProps & TypedAnswer & { question?: Question }): VNode {
  const { sheet, title, fields, parse, question } = props;
  const [error, setError] = useState<string>();
  const subject = question?.message ?? title;
  const keyOf = (field: string): string => `${subject} ${title} ${field}`;
  const textOf = (field: string): string => sheet.value.typed[keyOf(field)] ?? '';

  function submit(event: Event): void {
    event.preventDefault();
    const texts = fields.map((field) => textOf(field).trim());
    const answer = texts.includes('') ? 'Fill this in first.' : parse(texts);
    setError(typeof answer === 'string' ? answer : undefined);
    if (typeof answer === 'string') return;
    sheet.type(Object.fromEntries(fields.map((field) => [keyOf(field), ''])));
    sheet.choose({ subject, question, ...answer });
  }

  return (
    <form class="typed-choice" aria-label={title} onSubmit={submit}>
      {!fields.includes(title) && <strong>{title}</strong>}
      <div class="controls">
        {fields.map((field) => (
          <TextField
            key={field}
            label={field}
            value={textOf(field)}
            onChange={(text) => sheet.type({ [keyOf(field)]: text })}
          />
        ))}
        <Button label="Use" type="submit" />
      </div>
      {!error && fields.some(textOf) && <small>This counts once you press “Use”.</small>}
      <FieldError text={error} />
    </form>
  );
}

/** Says how many were left off a list. */
export function More({ count }: { count: number }): VNode | null {
  return count > 0 ? <p class="muted">And {formatNumber(count)} more, not listed here.</p> : null;
}
