// Resolvers for `selectTeam`.

import { checked } from '../../domain/checker.js';
import { errorAt, type Path, TeamsheetError } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import { readRules } from '../../domain/rules/rules.js';
import { withShortageAdvice } from '../../domain/selection/advice.js';
import { requirementsOf } from '../../domain/selection/request.js';
import { type Selection, select } from '../../domain/selection/select.js';
import { type RequestContext, sportOf } from '../context.js';
import type { Resolvers, SelectionInput } from '../generated/types.js';
import { mentioningAbsences } from './absences.js';
import { bestTeams, type SelectionRequest } from './ruled-selection.js';

/** A selection, with the input that produced it. An alternative has none. */
export type SelectionResult = Selection & { readonly question?: SelectionRequest };

/** `path` leads to the input, where that is part of a larger one. */
export async function selectTeam(
  context: RequestContext,
  input: SelectionInput,
  path: Path = [],
): Promise<SelectionResult> {
  try {
    const { alternative, ...asked } = input;
    const question = { input: asked, requirements: requirementsOf(input, sportOf(context)), rules: readRules(input) };
    const place = checked((check) => check.wholeNumber(alternative ?? 0, ['alternative'], 0, LIMITS.alternatives));
    const positions = question.requirements.map(({ position }) => position);
    const best = await bestOf(context, question)
      .catch(mentioningAbsences(context, input, positions))
      .catch((error) => Promise.reject(withShortageAdvice(error, question.requirements, sportOf(context))));
    if (place === 0) return { ...best, question };
    const others = await bestTeams(context, question, { count: place, others: [best] });
    const message = `There is no alternative ${place}: only ${others.length} ${others.length === 1 ? 'was' : 'were'} found`;
    return (
      others[place - 1] ??
      Promise.reject(errorAt('IMPOSSIBLE_SELECTION', { path: [...path, 'alternative'], value: place, message }))
    );
  } catch (error) {
    throw error instanceof TeamsheetError ? error.within(path) : error;
  }
}

async function bestOf(context: RequestContext, question: SelectionRequest): Promise<Selection> {
  const { input, requirements, rules } = question;
  if (rules.length > 0) return (await bestTeams(context, question, { count: 1 }))[0] as Selection;
  const sport = sportOf(context);
  context.transaction?.requireExclusiveLock(); // any other write could change who is best
  const shortlist = await context.loaders.shortlist(sport, { ...input, requirements });
  const strategy = input.strategy ?? 'IN_ORDER';
  if (shortlist) return select(requirements, strategy, shortlist, sport);
  return (await bestTeams(context, question, { count: 1, strategy }))[0] as Selection;
}

export const selectionResolvers: Resolvers = {
  Query: { selectTeam: (_root, { input }, context) => context.budget.search('rows', () => selectTeam(context, input)) },
  Selection: {
    alternatives(selection, { first }, context) {
      const { question } = selection;
      const count = checked((check) => check.wholeNumber(first, ['first'], 0, LIMITS.alternatives));
      return question && count > 0
        ? context.budget.search('rows', () => bestTeams(context, question, { count, others: [selection] }))
        : [];
    },
  },
  SelectionPick: { id: ({ position, mainSkill, player }) => `${position}-${mainSkill}-${player.id}` },
};
