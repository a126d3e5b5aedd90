// Form controls, each with its label, and its error beside it.

import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import type { Word } from '../sport.js';

interface FieldProps {
  readonly label: string;
  readonly hidesLabel?: boolean;
  readonly value: string;
  readonly error?: string | undefined;
  onChange(value: string): void;
}

interface TextProps extends FieldProps {
  readonly type?: 'password' | 'search' | 'date';
  readonly inputMode?: 'decimal' | 'numeric';
  readonly placeholder?: string;
  /** Whether it takes the focus when it appears. */
  readonly isAutoFocused?: boolean;
  readonly onCommit?: () => void;
}

type ControlProps = { id: string; 'aria-invalid': boolean; 'aria-describedby': string | undefined };

function LabelledField(props: FieldProps & { control(props: ControlProps): VNode }): VNode {
  const { label, hidesLabel, error, control } = props;
  const id = useId();
  return (
    <div class="field">
      <label for={id} class={hidesLabel ? 'sr-only' : undefined}>
        {label}
      </label>
      {control({ id, 'aria-invalid': Boolean(error), 'aria-describedby': error && `${id}-error` })}
      <FieldError id={`${id}-error`} text={error} />
    </div>
  );
}

export function FieldError({ id, text }: { id?: string; text: string | undefined }): VNode | null {
  return text ? (
    <p class="error" id={id} role="alert">
      {text}
    </p>
  ) : null;
}

export function TextField(props: TextProps): VNode {
  const { type = 'text', value, inputMode, placeholder, isAutoFocused, onChange, onCommit } = props;
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (isAutoFocused) input.current?.focus();
  }, []);
  const control = (own: ControlProps): VNode => (
    <input
      {...own}
      {...{ type, value, inputMode, placeholder }}
      ref={input}
      autoComplete="off"
      onInput={({ currentTarget }) => onChange(currentTarget.value)}
      onChange={onCommit}
    />
  );
  return <LabelledField {...props} control={control} />;
}

const DEBOUNCE_MS = 250;

/** For text that triggers a request: `onChange` waits for a pause in the typing, or for the field to be left. */
export function DebouncedField(props: TextProps): VNode {
  const [typed, setTyped] = useState<string>();
  const commit = useRef(() => {});
  commit.current = () => {
    if (typed !== undefined) props.onChange(typed);
    setTyped(undefined);
  };
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => commit.current(), DEBOUNCE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return <TextField {...props} value={typed ?? props.value} onChange={setTyped} onCommit={() => commit.current()} />;
}

export function Search({ label, value, onChange }: FieldProps): VNode {
  return <DebouncedField type="search" hidesLabel placeholder={label} {...{ label, value, onChange }} />;
}

export type SelectOptions = readonly (readonly [value: string, label: string])[];

export function optionsOf(words: readonly Word[]): SelectOptions {
  return words.map(({ name, label }) => [name, label]);
}

export function numberOptions(min: number, max: number): SelectOptions {
  return Array.from({ length: max - min + 1 }, (_none, index) => [String(min + index), String(min + index)]);
}

export function Select(props: FieldProps & { options: SelectOptions }): VNode {
  const control = (own: ControlProps): VNode => (
    <select {...own} value={props.value} onChange={({ currentTarget }) => props.onChange(currentTarget.value)}>
      {props.options.map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
  return <LabelledField {...props} control={control} />;
}

export function Checkbox(props: {
  checked: boolean;
  disabled?: boolean;
  onChange(checked: boolean): void;
  children: ComponentChildren;
}): VNode {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={props.checked}
        disabled={props.disabled}
        onChange={({ currentTarget }) => props.onChange(currentTarget.checked)}
      />
      {props.children}
    </label>
  );
}
