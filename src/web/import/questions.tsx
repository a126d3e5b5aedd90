// The report's questions, each with its answers, and the choices that have been made, each with a way back.

import type { VNode } from 'preact';
import { useLive } from '../api/live.js';
import { type Answer, MAX_LISTED, type Parameter, type Question } from '../api/sheets.js';
import { Button } from '../components/button.js';
import { Loading } from '../components/states.js';
import { NamesakesDocument } from '../generated/api.js';
import { formatNumber, parseNumber } from '../numbers.js';
import { positionsOf, useSession } from '../sport.js';
import { ADOPT, lineOfSimilarName, splitPair } from './choices.js';
import { type ImportProps, NOT_A_NUMBER, TYPED_SCALE, type TypedAnswer, TypedChoice } from './controls.js';
import { sportLabel } from './options.js';
import type { SheetImport } from './sheet-import.js';
import { inPageWords } from './wording.js';

/** The server offers no answer for this, as it is what happens without one. */
const STAY_ON_BOTH: Answer = { label: 'No, keep them on both teams', parameters: [['sync-teams', 'false']] };

/** The server adds `adopt` to every answer. These need none, and it would let a mistyped rating widen the scale. */
const KINDS_APART_FROM_SPORT = [
  'sheet',
  'name-column',
  'team-column',
  'squad',
  'attendance-column',
  'staff-column',
  'unclear-attendance',
];

function parametersOf({ parameters }: Answer, kind: string): Parameter[] {
  if (KINDS_APART_FROM_SPORT.includes(kind)) return parameters.filter(([name]) => name !== 'adopt');
  return [...(parameters.some(([name]) => name === 'scale' || name === 'sport') ? [ADOPT] : []), ...parameters];
}

export function openQuestions({ value: { preview, choices } }: SheetImport): Question[] {
  const isOpen = ({ message }: Question): boolean => !choices.some(({ subject }) => subject === message);
  return preview?.report.questions.filter(isOpen) ?? [];
}

/** For an answer that gives words their numbers, the same with numbers of the user's own. */
function withOwnNumbers({ parameters }: Answer): TypedAnswer[] {
  const numbered = parameters.filter(([name, pair]) => name === 'value' && /=-?[\d.]+$/.test(pair));
  const words = numbered.map(([, pair]) => splitPair(pair)[0]).sort();
  const others = parameters.filter((parameter) => !numbered.includes(parameter));
  const column = others.find(([name]) => name === 'map')?.[1];
  const parse: TypedAnswer['parse'] = (texts) => {
    const numbers = texts.map(parseNumber);
    if (numbers.some(Number.isNaN)) return NOT_A_NUMBER;
    return {
      label: words.map((word, at) => `“${word}” is ${numbers[at]}`).join(', '),
      parameters: [...others, ...words.map((word, at) => ['value', `${word}=${numbers[at]}`] as const)],
    };
  };
  const title = `Or type what ${column ? `each word of “${splitPair(column)[0]}”` : 'it'} is worth`;
  return words.length > 0 ? [{ title, fields: words, parse }] : [];
}

function typedAnswers({ kind, answers }: Question): TypedAnswer[] {
  const byTitle = new Map(answers.flatMap(withOwnNumbers).map((typed) => [typed.title, typed]));
  return [...byTitle.values(), ...(kind === 'scale' ? [{ ...TYPED_SCALE, title: 'Or type the scale' }] : [])];
}

/** The server's answers, with those that only the page offers. */
function answersTo(question: Question): Answer[] {
  const line = lineOfSimilarName(question);
  const answers = question.answers.flatMap((answer): Answer[] =>
    line && answer.parameters[0]?.[0] === 'same'
      ? [answer, { label: 'Yes, keep the stored name', parameters: [...answer.parameters, ['keep-name', line]] }]
      : [answer],
  );
  return question.kind === 'team-move' ? [...answers, STAY_ON_BOTH] : answers;
}

/** The stored player whom an answer about namesakes means. */
function namesakeIn({ label }: Answer): string | undefined {
  return /^The player with the id (\d+)$/.exec(label)?.[1];
}

function OpenQuestion({ sheet, question }: ImportProps & { question: Question }): VNode {
  const { sport } = useSession();
  const { kind, message } = question;
  const ids = question.answers.flatMap((answer) => namesakeIn(answer) ?? []);
  const namesakes = useLive(NamesakesDocument, { ids }, { pause: ids.length === 0 });

  /** A namesake who is not loaded, or has been deleted, has none. */
  function labelOf(answer: Answer): string | undefined {
    const id = namesakeIn(answer);
    if (!id) return kind === 'sport' ? sportLabel(answer.label) : inPageWords(answer.label);
    const player = namesakes.data?.players.nodes.find((each) => each.id === id);
    if (!player) return undefined;
    const squads = player.teams.filter((team) => team.kind === 'SQUAD').map(({ name }) => name);
    const rating = player.overall === null ? 'unrated' : `rated ${formatNumber(player.overall)}`;
    return `${player.name}: ${[positionsOf(sport, player), rating, ...squads, ...player.tags].join(' · ')}`;
  }

  function choose(label: string, answer: Answer): void {
    sheet.choose({ subject: message, question, label, parameters: parametersOf(answer, kind) });
  }

  return (
    <fieldset class="note warning question">
      <legend>{inPageWords(message)}</legend>
      {ids.length > 0 && !namesakes.data && <Loading what="the namesakes" problem={namesakes.problem} />}
      <div class="actions">
        {answersTo(question).map((answer) => {
          const label = labelOf(answer);
          return label && <Button key={answer.label} label={label} data-once onClick={() => choose(label, answer)} />;
        })}
      </div>
      {typedAnswers(question).map((typed) => (
        <TypedChoice key={typed.title} sheet={sheet} question={question} {...typed} />
      ))}
    </fieldset>
  );
}

export function Questions({ sheet }: ImportProps): VNode | null {
  const { preview, choices } = sheet.value;
  const open = openQuestions(sheet);
  const made = choices.filter(({ label }) => label);
  if (open.length + made.length === 0) return null;
  return (
    <section class="card stack tight" aria-label="Questions" tabIndex={-1}>
      {open.length > 0 && (
        <h2>
          Questions <span class="count">{open.length}</span>
        </h2>
      )}
      {open.map((question) => (
        <OpenQuestion key={question.message} sheet={sheet} question={question} />
      ))}
      {preview?.report.questions.length === MAX_LISTED && <p class="muted">More may follow as you answer these.</p>}
      {made.length > 0 && <h2>Your choices</h2>}
      <ul class="lines" aria-label="Your choices">
        {made.map((choice) => (
          <li key={choice.subject}>
            <span class="who">
              {choice.question && <small>{inPageWords(choice.subject)}</small>} <bdi>{choice.label}</bdi>
            </span>
            <Button
              label="Take back"
              aria-label={`Take back: ${choice.label}`}
              class="quiet"
              data-once
              onClick={() => sheet.takeBack(choice)}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}
