// Doubts about the sport, the column of positions, and the words in it.

import { quote } from '../../../domain/errors.js';
import { LIMITS } from '../../../domain/limits.js';
import { once } from '../../../domain/once.js';
import { findWord, spelling } from '../../../domain/sport/names.js';
import { ANY, type Word } from '../../../domain/sport/sport.js';
import type { CandidateColumn } from '../adopt/column-roles.js';
import { isYesOrNo } from '../adopt/detail-columns.js';
import { shareOfPositions } from '../adopt/identity-columns.js';
import { CUSTOM, FOOTBALL } from '../adopt/sport-choice.js';
import { availabilityReader } from '../availability.js';
import { dictionaryFor, GOALKEEPER, parsePositions } from '../positions.js';
import { answer, type Parameter } from '../question.js';
import { hintsAt, isAboutSomethingElse, isCognateOfPosition, kindOfNumber } from '../vocabulary.js';
import { hasUnknownHeadings, isGrouping } from './identity.js';
import { type Doubt, examplesIn, MAX_CHOICES, mapTo, type Survey, titleOf, unreadColumns } from './survey.js';

const MIN_KNOWN_SHARE = 0.1;
const SURE_SHARE = 0.9;
const MAX_WORDS_ASKED = 10;
const MAX_POSITIONS_OFFERED = 8;

export function sportChoice({ positions: { builder, rivals } }: Survey): Doubt[] {
  if (rivals.length === 0) return [];
  const { name } = builder.start;
  return [
    {
      about: [],
      message: `The sport was taken to be ${name}, but the positions fit ${rivals.map((sport) => (sport === CUSTOM ? 'a sport of their own' : sport.name)).join(' and ')} too. Which is it? Only a roster's first import can choose.`,
      answers: [...rivals, builder.start].map((sport) => answer(sport.name, ['sport', sport.name])),
    },
  ];
}

/** Under a heading that says nothing, some codes may be positions by chance, as the makes of bat `SG` and `SS` are. */
function guessedPositionColumn(column: CandidateColumn, { roles, sport }: Survey): Doubt[] {
  if (!column.isGuess || hintsAt('position', column.heading) || sport.name !== CUSTOM.name) return [];
  if (isCognateOfPosition(column.heading) || shareOfPositions(column, roles, CUSTOM) >= SURE_SHARE) return [];
  return [
    {
      about: [column],
      message: `The column ${titleOf(column)} (${examplesIn(column)}) was read as the players' positions. Is that what it holds?`,
      answers: [answer('No, ignore it', mapTo(column, 'ignore'))],
      asItIs: 'Yes, they are positions',
    },
  ];
}

export function positionColumn(survey: Survey): Doubt[] {
  const read = survey.columns.find(({ role }) => role === 'position');
  if (read) return guessedPositionColumn(read, survey);
  const likelihoodOf = (column: CandidateColumn): number => {
    if (column.profile.isNumeric || column.profile.values.size < 2 || isAboutSomethingElse(column.heading)) return 0;
    if (hintsAt('position', column.heading)) return 2;
    if (kindOfNumber(column.heading) === 'size') return 0;
    // One letter can be anything, such as L and R for a foot.
    const hasWords = column.profile.values.size > 3 || column.profile.shareOf((cell) => cell.length > 1) > 0.5;
    const known =
      hasWords && column.profile.values.size <= 2 * LIMITS.positions
        ? shareOfPositions(column, survey.roles, survey.sport)
        : 0;
    if (known >= (isGrouping(column, survey) ? MIN_KNOWN_SHARE : 0.5)) return 1 + known;
    return Number(hasUnknownHeadings(survey) && isGrouping(column, survey));
  };
  const candidates = unreadColumns(survey)
    .map((column) => ({ column, likelihood: likelihoodOf(column) }))
    .filter(({ likelihood }) => likelihood > 0)
    .sort((a, b) => b.likelihood - a.likelihood)
    // Beside a column with some evidence, one that merely sorts the rows is not worth offering.
    .filter(({ likelihood }, _, [best]) => likelihood > 1 || likelihood === best?.likelihood)
    .map(({ column }) => column);
  const [first] = candidates;
  if (!first) return goalkeeperColumn(survey);
  return [
    {
      about: candidates,
      message: `No column was read as positions, so anybody may be picked anywhere. Does ${titleOf(first)} (${examplesIn(first)}) hold them?`,
      answers: candidates
        .slice(0, MAX_CHOICES)
        .map((each) => answer(`${titleOf(each)} holds the positions`, mapTo(each, 'position'))),
      asItIs: 'The sheet has no positions',
    },
  ];
}

const dictionaryForHeadings = once(() => dictionaryFor(new Map()));

export function isForKeepers({ heading }: CandidateColumn): boolean {
  const dictionary = dictionaryForHeadings();
  return heading
    .split(/[\s_?]+/)
    .some((word) => word.length > 1 && parsePositions(word, FOOTBALL, dictionary)[0]?.position === GOALKEEPER);
}

/** A list for a casual game often has no positions, but a yes or no under `Goalkeeper`. */
function goalkeeperColumn(survey: Survey): Doubt[] {
  const column = unreadColumns(survey).find((each) => isYesOrNo(each) && isForKeepers(each));
  if (!column) return [];
  const cells = [...column.profile.values.keys()];
  const isKeeper = availabilityReader(column, cells, survey.roles.values);
  const meanings = cells.map((cell): Parameter => ['position', `${cell}=${isKeeper(cell) ? GOALKEEPER : ANY}`]);
  return [
    {
      about: [column],
      message: `No column was read as positions, so anybody may be picked in goal. Does ${titleOf(column)} mark the goalkeepers?`,
      answers: [answer('Yes', mapTo(column, 'position'), ...meanings)],
      asItIs: 'No, anybody may play in goal',
    },
  ];
}

export function positionWords({ positions: { unknownWords, builder }, roster, sport }: Survey): Doubt[] {
  const added = unknownWords.flatMap(({ word }) => findWord(sport.positions, word)?.name ?? []);
  const known = builder.start.positions.filter(({ name }) => name !== ANY && !added.includes(name));
  return unknownWords.slice(0, MAX_WORDS_ASKED).map(({ word, position }) => {
    const means = (label: string, name: string) => answer(label, ['position', `${word}=${name}`]);
    const isAlike = ({ label }: Word): number => Number(spelling(label).slice(0, 2) === spelling(word).slice(0, 2));
    const others = known.toSorted((a, b) => isAlike(b) - isAlike(a)).slice(0, MAX_POSITIONS_OFFERED);
    const isNew = added.includes(position);
    const outcome = isNew ? 'became a new one, which no formation has a place for' : `was taken to mean ${position}`;
    return {
      about: [],
      message: `"${quote(word)}" is not a position in ${sport.name}, so it ${outcome}. What does it mean?`,
      answers: [
        ...others.map(({ label, name }) => means(label, name)),
        means('Any position', ANY),
        ...(isNew ? [means('A position of its own', position)] : []),
        ...(roster.isUnused ? [answer(`The sport is not ${sport.name}`, ['sport', CUSTOM.name])] : []),
      ],
    };
  });
}
