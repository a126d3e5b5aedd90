// What the user has chosen about a sheet. Every answer, correction and option is a `Choice` of the route's parameters.

import type { Answer, Parameter, Question } from '../api/sheets.js';

export interface Choice extends Answer {
  /** A question's message, or a control's name. There is one choice for each. */
  readonly subject: string;
  readonly question?: Question;
}

export type Choices = readonly Choice[];

/** Two choices contradict each other if they say different things of one topic. */
type Claim = readonly [topic: string, says: string];

export const ADOPT: Parameter = ['adopt', ''];
export const IGNORE = 'ignore';

/** Several columns may hold these. */
const SHARED_FIELDS = [IGNORE, 'other_positions', 'available', 'tags'];
const OVERLAPPING_FIELDS = new Map([
  ['name', ['first_name', 'last_name']],
  ['teams', ['team']],
]);
/** These parameters refer to a sheet's rows, and these to nothing in it. */
const ABOUT_ROWS = ['same', 'keep-name', 'new', 'skip'];
const ABOUT_ANY_SHEET = ['adopt', 'encoding', 'skip-invalid', 'rename', 'sport'];

/** Splits `COLUMN=FIELD` and the like, as the server does. */
export function splitPair(pair: string): [string, string] {
  const at = pair.lastIndexOf('=');
  return [pair.slice(0, at), pair.slice(at + 1)];
}

function claimsOfParameter([name, value]: Parameter): Claim[] {
  const [left, right] = splitPair(value.toLowerCase());
  switch (name) {
    case 'map': {
      const field = right.replace(/^-/, '');
      const held = SHARED_FIELDS.includes(field) ? [] : (OVERLAPPING_FIELDS.get(field) ?? [field]);
      return [[`column ${left}`, right], ...held.map((each): Claim => [`field ${each}`, left])];
    }
    case 'position':
    case 'value':
      return [[`${name} ${left}`, right]];
    case 'same':
      return [
        [`row ${left}`, right],
        [`player ${right}`, left],
      ];
    case 'new':
    case 'skip':
      return value.split(',').map((line) => [`row ${line}`, name]);
    case 'confirm':
    case 'keep-name':
      return [];
    default:
      return [[name, value]];
  }
}

export function lineOfSimilarName(question: Question | undefined): string | undefined {
  return question?.kind === 'similar-name' ? /, on line (\d+), /.exec(question.message)?.[1] : undefined;
}

function claimsOf({ parameters, question }: Choice): Claim[] {
  // An answer about a similar name may give the row by its name, where other choices give its line.
  const line = lineOfSimilarName(question);
  return [...parameters, ...(line ? [['new', line] as const] : [])].flatMap(claimsOfParameter);
}

function has({ parameters }: Answer, names: readonly string[]): boolean {
  return parameters.some(([name]) => names.includes(name));
}

/** "The reading is right" no longer holds once a column or a field that was in doubt is read otherwise. */
function changesWhatWasConfirmed(later: Choice, earlier: Choice): boolean {
  const { question } = earlier;
  if (!question || !has(earlier, ['confirm'])) return false;
  const inDoubt = question.answers.flatMap(({ parameters }) => parameters.flatMap(claimsOfParameter));
  const named = [...question.message.toLowerCase().matchAll(/"(.*?)"/g)].map(([, column]) => `column ${column}`);
  const topics = [...inDoubt.map(([topic]) => topic), ...named].filter((topic) => topic !== 'adopt');
  return claimsOf(later).some(([topic]) => topics.includes(topic));
}

function replaces(later: Choice, earlier: Choice): boolean {
  const claims = new Map(claimsOf(later));
  const changesPositions = claims.has('sport') || claims.has('field position');
  return (
    later.subject === earlier.subject ||
    claimsOf(earlier).some(([topic, says]) => (claims.get(topic) ?? says) !== says) ||
    changesWhatWasConfirmed(later, earlier) ||
    (changesPositions && has(earlier, ['position'])) ||
    (claims.has('sheet') && earlier.parameters.some(([name]) => !ABOUT_ANY_SHEET.includes(name)))
  );
}

export function withChoice(choices: Choices, choice: Choice): Choices {
  return [...choices.filter((earlier) => !replaces(choice, earlier)), choice];
}

/** What was chosen about a worksheet goes with it. */
export function withoutChoice(choices: Choices, choice: Choice): Choices {
  return choices.filter((each) => each !== choice && !(has(choice, ['sheet']) && replaces(choice, each)));
}

/** For a file that has been edited since, whose rows may have moved. */
export function withoutRowChoices(choices: Choices): Choices {
  return choices.filter((choice) => !has(choice, ABOUT_ROWS));
}

/** What the choices say of a parameter, such as `sheet`, or of a part of one, such as `column rank`. */
export function chosenFor(choices: Choices, topic: string): string | undefined {
  return new Map(choices.flatMap(claimsOf)).get(topic.toLowerCase());
}

/** A switch is on if its value is empty. */
export function isOn(choices: Choices, name: string, byDefault = false): boolean {
  return (chosenFor(choices, name) ?? (byDefault ? '' : 'false')) === '';
}

/** Matching by name uses a sheet's ids too, where they prove to be the roster's, and never doubles a player who has none. */
export function queryOf(choices: Choices, adoptsByDefault: boolean): string {
  const given = choices.flatMap(({ parameters }) => parameters).filter(([name]) => name !== 'adopt');
  const all = [['match', 'name'], ['adopt', String(isOn(choices, 'adopt', adoptsByDefault))], ...given];
  return [...new Set(all.map((parameter) => parameter.map(encodeURIComponent).join('=')))].join('&');
}
