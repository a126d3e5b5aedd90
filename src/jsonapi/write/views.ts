// Detects conflicting writes to two views of the same data, such as a relationship and an attribute derived from it.

import { apiError } from '../errors.js';
import type { ResourceType } from '../model/types.js';
import { edgesOf } from '../read/linkage.js';
import { attributeMatches, type Changes, relationshipMatches } from './changes.js';
import type { WriteState } from './mutation-runner.js';

/** A field in a request that is a view of the relationship `of`. */
interface View {
  readonly name: string;
  readonly of: unknown;
  matches(source: unknown): Promise<boolean>;
}

function viewsIn(state: WriteState, type: ResourceType, { attributes, relationships }: Changes): View[] {
  const memberNamed = (name: unknown): string | undefined =>
    [...type.relationships.values()].find(({ field }) => field.definition.name === name)?.name;
  return [
    ...attributes.map(({ name, value }): View => {
      const field = type.attributes.get(name);
      return {
        name,
        of: memberNamed(field?.directive('view')?.of),
        matches: (source) => attributeMatches(state, source, field, value),
      };
    }),
    ...relationships.map((change): View => {
      const { name, through } = change.relationship;
      return { name, of: through?.first.name, matches: (source) => relationshipMatches(state, source, change) };
    }),
  ];
}

/** If two views of the same data were both changed, the result must match both. */
export async function assertViewsAgree(
  state: WriteState,
  type: ResourceType,
  result: unknown,
  changes: Changes,
): Promise<void> {
  for (const { name, of, matches } of viewsIn(state, type, changes)) {
    const base = changes.relationships.find(({ relationship }) => relationship.name === of);
    if (base && !((await matches(result)) && (await relationshipMatches(state, result, base)))) {
      throw apiError(
        409,
        `${name} and ${of} are views of the same data, and were changed to disagree. Change one of them.`,
        { pointer: base.at },
      );
    }
  }
}

/**
 * When one fetched object is saved twice, the edited view looks unchanged the second time and the other looks edited.
 * Applying that one would delete what the first save added, so a stale version is rejected in this case.
 */
export async function assertNotStale(
  state: WriteState,
  type: ResourceType,
  source: unknown,
  requested: Changes,
  changes: Changes,
): Promise<void> {
  if (requested.version == null || requested.version === (await type.version?.read(source, state.context))) return;
  for (const { name, of, matches } of viewsIn(state, type, requested)) {
    const base = changes.relationships.find(({ relationship }) => relationship.name === of);
    if (!base || !(await matches(source))) continue;
    const edges = await edgesOf(base.relationship, source, state.context);
    if (edges.every(({ id }) => base.wanted.some((identifier) => identifier.id === id))) continue;
    throw apiError(
      409,
      `This is an older version, whose ${of} leave out some of its ${name}. Fetch it again, and then save.`,
      { pointer: base.at },
    );
  }
}
