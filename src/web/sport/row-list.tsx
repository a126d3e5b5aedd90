// A list of positions, skills or formations, whose rows open for editing.

import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Button } from '../components/button.js';
import { FieldError } from '../components/fields.js';
import type { SportErrors, SportValues } from './sport-values.js';

export interface SectionProps {
  readonly values: SportValues;
  readonly errors: SportErrors;
  /** With a `message`, a toast offers to undo the edit. */
  edit(edits: Partial<SportValues>, message?: string): void;
}

export interface RowSummary {
  readonly key: string;
  readonly title: string;
  readonly detail: string;
  readonly isNew: boolean;
  readonly mayChange: boolean;
}

interface RowListProps<Row> {
  readonly title: string;
  readonly noun: 'position' | 'skill' | 'formation';
  readonly hint: string;
  readonly rows: readonly Row[];
  readonly errors: SportErrors;
  readonly minRows: number;
  /** Missing for a user who may not add one. */
  readonly blank: (() => Row) | undefined;
  summaryOf(row: Row): RowSummary;
  fieldsOf(row: Row, change: (changes: Partial<Row>) => void, error: string | undefined): ComponentChildren;
  onChange(rows: Row[]): void;
  onRemove(row: Row): void;
}

export function RowList<Row>(props: RowListProps<Row>): VNode {
  const { title, noun, rows, errors, blank, onChange } = props;

  function button(label: string, from: number, to: number): VNode {
    const [row, other] = [rows[from], rows[to]];
    function move({ currentTarget }: MouseEvent): void {
      if (!row || !other) return;
      onChange(rows.map((each) => (each === row ? other : each === other ? row : each)));
      // Moving an element takes its focus away.
      requestAnimationFrame(() => (currentTarget as HTMLElement).focus());
    }
    return <Button label={label} aria-label={`Move ${label.toLowerCase()}`} aria-disabled={!other} onClick={move} />;
  }

  return (
    <section class="card stack tight" aria-label={title}>
      <h2>{title}</h2>
      <p class="muted">{props.hint}</p>
      <div>
        {rows.map((row, at) => {
          const summary = props.summaryOf(row);
          const error = errors[`${noun}s.${at}`];
          const change = (changes: Partial<Row>): void =>
            onChange(rows.map((each) => (each === row ? { ...row, ...changes } : each)));
          return (
            <OpenableRow key={summary.key} {...{ summary, error }}>
              {props.fieldsOf(row, change, error)}
              {summary.mayChange && (
                <div class="actions">
                  {button('Up', at, at - 1)}
                  {button('Down', at, at + 1)}
                  {rows.length > props.minRows && (
                    <Button label="Remove" class="quiet danger" data-once onClick={() => props.onRemove(row)} />
                  )}
                </div>
              )}
            </OpenableRow>
          );
        })}
      </div>
      <FieldError text={errors[`${noun}s`]} />
      {blank && <Button icon="add" label={`Add a ${noun}`} data-once onClick={() => onChange([...rows, blank()])} />}
    </section>
  );
}

/** Its fields exist only while it is open, as 50 positions would otherwise have 2,450 lists between them. */
function OpenableRow(props: { summary: RowSummary; error: string | undefined; children: ComponentChildren }): VNode {
  const { title, detail, isNew } = props.summary;
  const [isOpen, setOpen] = useState(isNew);
  useLayoutEffect(() => {
    if (props.error) setOpen(true);
  }, [props.error]);
  return (
    <details
      class="sport-row"
      open={isOpen}
      aria-label={title}
      onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
    >
      <summary>
        <bdi>{title}</bdi> <small>{detail}</small>
      </summary>
      {(isOpen || props.error) && <div class="stack tight">{props.children}</div>}
    </details>
  );
}
