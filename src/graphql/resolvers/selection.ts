import { checked } from '../../domain/checker.js';
import { type Path, TeamsheetError } from '../../domain/errors.js';
import { parseRequirement, readRequirements } from '../../domain/selection/request.js';
import { type Selection, select } from '../../domain/selection/select.js';
import { fetchShortlist } from '../../store/read/shortlist.js';
import type { Context } from '../context.js';
import type { Resolvers, SelectionInput } from '../generated/types.js';
import { parsedBy } from './scalar.js';

/** `path` leads to the input, where that is part of a larger one. */
export async function selectTeam({ loaders }: Context, input: SelectionInput, path: Path = []): Promise<Selection> {
  try {
    const requirements = checked((check) => readRequirements(check, input.requirements, ['requirements']));
    const shortlist = await fetchShortlist(loaders.connection, { ...input, requirements });
    return select(requirements, input.strategy ?? 'IN_ORDER', shortlist);
  } catch (error) {
    throw error instanceof TeamsheetError ? error.within(path) : error;
  }
}

export const selectionResolvers: Resolvers = {
  RequirementText: parsedBy(parseRequirement),
  Query: { selectTeam: (_root, { input }, context) => context.budget.search('rows', () => selectTeam(context, input)) },
  SelectionPick: { id: ({ position, mainSkill, player }) => `${position}-${mainSkill}-${player.id}` },
};
