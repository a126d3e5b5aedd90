// Shows how each column and position word was read, and lets the user correct it.

import type { VNode } from 'preact';
import type { Report } from '../api/sheets.js';
import { optionsOf, Select, type SelectOptions } from '../components/fields.js';
import { counted } from '../numbers.js';
import { labelOf, OVERALL, titleOf, useSession, type Word } from '../sport.js';
import { ADOPT, chosenFor, IGNORE } from './choices.js';
import type { ImportProps } from './controls.js';
import { inPageWords } from './wording.js';

const FIELDS: SelectOptions = [
  [IGNORE, 'Leave out'],
  ...['name', 'first_name', 'last_name', 'position', 'other_positions', 'team', 'teams', 'cost', 'tags'].map(
    (field) => [field, titleOf(field)] as const,
  ),
  ['number', 'Shirt number'],
  ['available', 'Available'],
  ['-available', 'Not available'],
  ['id', 'Player’s id'],
];

/** The report lists no more position words than this. */
const MAX_WORDS = 1_000;

function fieldOptions(skills: readonly Word[], readAs: string | null): SelectOptions {
  const names = new Set([OVERALL, ...skills.map(({ name }) => name)]);
  const reversible = [...names].filter((name) => name === OVERALL || name === readAs?.replace(/^-/, ''));
  return [
    ...FIELDS,
    ...[...names].map((name) => [name, `Rating: ${labelOf(skills, name)}`] as const),
    ...reversible.map((name) => [`-${name}`, `${labelOf(skills, name)}, lowest is best`] as const),
  ];
}

/** For a word of several positions, an option that stands for them all. */
function jointOption(positions: readonly Word[], readAs: string | null): SelectOptions {
  const labels = readAs?.split('/').map((name) => labelOf(positions, name)) ?? [];
  return readAs && labels.length > 1 ? [[readAs, labels.join(' + ')]] : [];
}

/** The report has an entry for each position of a word such as `Sweeper keeper`. This joins them, the main one first. */
function byWord(entries: Report['positions']): Report['positions'] {
  const words = new Map<string, Report['positions'][number]>();
  for (const entry of entries) {
    const earlier = words.get(entry.word);
    words.set(entry.word, earlier ? { ...earlier, readAs: `${earlier.readAs}/${entry.readAs}` } : entry);
  }
  return [...words.values()];
}

export function Mappings({ sheet, report }: ImportProps & { report: Report }): VNode {
  const { sport } = useSession();
  const { positions, skills } = report.sport ?? sport;

  return (
    <>
      <section class="card" aria-label="Columns" tabIndex={-1}>
        <h2>Columns</h2>
        <ul class="lines mappings">
          {report.columns.map(({ column, name = column, readAs, guessed, reason }, index) => (
            <MappingLine
              key={index}
              sheet={sheet}
              kind="column"
              text={name}
              guessed={guessed}
              detail={reason && inPageWords(reason)}
              readAs={readAs ?? IGNORE}
              options={fieldOptions(skills, readAs)}
              known={[...FIELDS, ...optionsOf(sport.skills)]}
            />
          ))}
        </ul>
      </section>
      {report.positions.length > 0 && (
        <section class="card" aria-label="Positions" tabIndex={-1}>
          <h2>Positions</h2>
          <ul class="lines mappings">
            {byWord(report.positions).map(({ word, readAs, guessed, rows }, index) => (
              <MappingLine
                key={index}
                sheet={sheet}
                kind="position"
                text={word}
                guessed={guessed}
                detail={[counted(rows, 'row'), ...jointOption(positions, readAs).map(([, label]) => label)].join(' · ')}
                readAs={readAs ?? ''}
                options={[...optionsOf(positions), ...jointOption(positions, readAs)]}
                known={optionsOf(sport.positions)}
              />
            ))}
          </ul>
          {report.positions.length >= MAX_WORDS - 1 && <p class="muted">There may be more, not listed here.</p>}
        </section>
      )}
    </>
  );
}

interface MappingLineProps extends ImportProps {
  readonly kind: 'column' | 'position';
  /** The heading or word in the sheet. */
  readonly text: string;
  readonly guessed: boolean;
  readonly detail: string | undefined;
  readonly readAs: string;
  readonly options: SelectOptions;
  /** The meanings that need no change to the stored sport. */
  readonly known: SelectOptions;
}

function MappingLine({ sheet, kind, text, guessed, detail, readAs, options, known }: MappingLineProps): VNode {
  const subject = `${kind} ${text}`;
  const chosen = chosenFor(sheet.value.choices, subject);
  const all = new Map(options);
  const own = text.replace(/^-+|[=/]/g, ' ').trim();
  const spelling = (words: string): string => words.toLowerCase().replace(/[\s_-]/g, '');
  const isNew = own && !options.flat().some((each) => spelling(each) === spelling(own));
  if (isNew) all.set(own, kind === 'column' ? 'A new rating' : 'A new position');
  const pending = sheet.isPreviewed ? undefined : [...all.keys()].find((key) => key.toLowerCase() === chosen);
  const value = pending ?? readAs;
  if (!all.has(value)) all.set(value, titleOf(value) || 'Not known');

  function choose(meaning: string): void {
    const isKnown = known.some(([name]) => name === meaning.replace(/^-/, ''));
    const parameter = [kind === 'column' ? 'map' : kind, `${text}=${meaning}`] as const;
    const label = `“${text}”: ${all.get(meaning)}`;
    sheet.choose({ subject, label, parameters: isKnown ? [parameter] : [ADOPT, parameter] });
  }

  return (
    <li>
      <span class="who">
        <bdi>{text || '(empty)'}</bdi>{' '}
        <small>
          {guessed && <mark>a guess</mark>} {detail ?? (chosen && 'as you chose')}
        </small>
      </span>
      {text ? (
        <Select label={`Read “${text}” as`} hidesLabel value={value} options={[...all]} onChange={choose} />
      ) : (
        <span class="field">{all.get(value)}</span>
      )}
    </li>
  );
}
