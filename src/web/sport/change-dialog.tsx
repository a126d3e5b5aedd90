// Confirms a change of sport. It names the players who are in the way, and says what converting them would do.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { mutate } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { useLive } from '../api/live.js';
import { downloadRoster } from '../api/sheets.js';
import { ActionButton } from '../components/action-button.js';
import { Confirm } from '../components/confirm.js';
import { optionsOf, Select, type SelectOptions } from '../components/fields.js';
import { Loading } from '../components/states.js';
import { toast } from '../components/toast.js';
import {
  ConvertSportDocument,
  PreviewSportDocument,
  type PreviewSportQuery,
  UpdateSportDocument,
  type UpdateSportInput,
} from '../generated/api.js';
import { formatNumber } from '../numbers.js';
import { labelOf, titleOf, useSession } from '../sport.js';

type Obstacle = PreviewSportQuery['previewSport']['obstacles'][number];

const REFUSALS: Readonly<Record<string, string>> = {
  CONFLICT: 'More players are in the way by now. Check them, and go on.',
  VERSION_MISMATCH: 'Somebody else has just changed the sport. Cancel, and look at it first.',
};

export interface SportChange {
  readonly input: UpdateSportInput;
  readonly version: number;
}

export function announceSport({ preset }: UpdateSportInput): void {
  toast(preset ? `The sport is ${titleOf(preset).toLowerCase()}.` : 'The sport is saved.');
}

function whoIsIn({ players, names, deletedNames }: Obstacle): string {
  const listed = [...names, ...deletedNames.map((name) => `${name} (deleted)`)];
  return listed.join(', ') + (players > listed.length ? ` and ${formatNumber(players - listed.length)} more` : '');
}

export function ChangeDialog(props: { change: SportChange; onSaved?(): void; onClose(): void }): VNode {
  const { input, version } = props.change;
  const { sport } = useSession();
  // It stays as it was when the write was first sent, so that a retry sends the same.
  const [isSent, setSent] = useState(false);
  const { data, problem } = useLive(PreviewSportDocument, { input }, { pause: isSent });
  const { obstacles = [], positions = [], scale = sport.scale } = data?.previewSport ?? {};
  /** By obstacle: the new position for one that is removed, and what to do with ratings that are off the scale. */
  const [choices, setChoices] = useState<Readonly<Record<string, string>>>({});
  const [isIncomplete, setIncomplete] = useState(false);
  const has = (wanted: Obstacle['kind']): boolean => obstacles.some(({ kind }) => kind === wanted);
  const keyOf = ({ kind, word }: Obstacle): string => `${kind} ${word ?? ''}`.trim();

  async function confirm(): Promise<void> {
    const questions = obstacles.filter(({ kind }) => kind === 'POSITION' || kind === 'SCALE');
    setIncomplete(true);
    if (questions.some((each) => !choices[keyOf(each)])) throw new Error('Choose what becomes of each of these.');
    const moves = questions.flatMap((each) => (each.word ? { from: each.word, to: choices[keyOf(each)] ?? '' } : []));
    const converted = has('UNRATED') ? { ...input, allowUnrated: true } : input;
    setSent(true);
    await (obstacles.length > 0
      ? mutate(ConvertSportDocument, { input: converted, moves, rescale: choices.SCALE === 'rescale', version })
      : mutate(UpdateSportDocument, { input, version })
    ).catch((error: ApiError) => {
      setSent(error.isTransient);
      throw new Error(REFUSALS[error.code] ?? error.message);
    });
    announceSport(input);
    props.onSaved?.();
  }

  function describe(obstacle: Obstacle): VNode {
    const { kind, word } = obstacle;
    const select = (label: string, options: SelectOptions): VNode => {
      const value = choices[keyOf(obstacle)] ?? '';
      return (
        <Select
          {...{ label, value }}
          options={[['', 'Choose…'], ...options]}
          error={isIncomplete && !value ? 'Choose one.' : undefined}
          onChange={(choice) => setChoices({ ...choices, [keyOf(obstacle)]: choice })}
        />
      );
    };
    if (kind === 'POSITION') return select(`${labelOf(sport.positions, word ?? '')} becomes`, optionsOf(positions));
    if (kind === 'SCALE')
      return select(`Some ratings do not fit ${formatNumber(scale.min)} to ${formatNumber(scale.max)}`, [
        ['rescale', 'Scale everybody’s in proportion'],
        ['nearest', 'Give those the nearest that fits'],
      ]);
    const outcomes = {
      SKILL: `Ratings in ${labelOf(sport.skills, word ?? '')} are erased.`,
      OTHER_POSITIONS: 'Other positions are erased.',
      UNRATED: 'Unrated players will be allowed, as these would have no rating.',
    };
    return <p>{outcomes[kind]}</p>;
  }

  return (
    <Confirm
      title={input.preset ? `Change the sport to ${titleOf(input.preset).toLowerCase()}?` : 'Save the sport?'}
      action={obstacles.length > 0 ? 'Convert the players' : 'Change the sport'}
      isPending={!data}
      onConfirm={confirm}
      onClose={props.onClose}
    >
      {input.preset && <p>Its positions, skills, scale and formations replace those that you have now.</p>}
      {!data && <Loading what="who is in the way" problem={problem} />}
      {data && obstacles.length === 0 && <p>Every player fits it, and stays as they are.</p>}
      {obstacles.length > 0 && (
        <>
          <p>
            Some players do not fit it. Converting them cannot be undone.
            {data?.hasSamplePlayers && ' If they are only the sample players, cancel, and remove those first.'}
          </p>
          <ActionButton icon="export" label="Export the roster first" onAction={downloadRoster} />
          <ul class="stack" aria-label="In the way">
            {obstacles
              .slice()
              .sort((a, b) => a.kind.localeCompare(b.kind))
              .map((obstacle) => (
                <li key={keyOf(obstacle)}>
                  {describe(obstacle)}
                  <small>{whoIsIn(obstacle)}</small>
                </li>
              ))}
          </ul>
        </>
      )}
    </Confirm>
  );
}
