// Detects conflicting writes to two views of the same data, such as a relationship and an attribute that summarises it.

import { refuse } from '../errors.js';
import type { ResourceType } from '../model/types.js';
import { edgesOf } from '../read/linkage.js';
import { attributeHolds, type Changes, relationshipHolds } from './changes.js';
import type { Writing } from './steps.js';

/** A field in a request that is a view of the relationship `of`. */
interface View {
  readonly name: string;
  readonly of: unknown;
  holds(source: unknown): Promise<boolean>;
}

function viewsIn(writing: Writing, type: ResourceType, { attributes, relationships }: Changes): View[] {
  const memberNamed = (name: unknown): string | undefined =>
    [...type.relationships.values()].find(({ field }) => field.definition.name === name)?.name;
  return [
    ...attributes.map(({ name, value }): View => {
      const field = type.attributes.get(name);
      return {
        name,
        of: memberNamed(field?.directive('view')?.of),
        holds: (source) => attributeHolds(writing, source, field, value),
      };
    }),
    ...relationships.map((change): View => {
      const { name, through } = change.relationship;
      return { name, of: through?.first.name, holds: (source) => relationshipHolds(writing, source, change) };
    }),
  ];
}

/** If two views of the same data were both changed, the result must match both. */
export async function assertViewsAgree(
  writing: Writing,
  type: ResourceType,
  result: unknown,
  changes: Changes,
): Promise<void> {
  for (const { name, of, holds } of viewsIn(writing, type, changes)) {
    const base = changes.relationships.find(({ relationship }) => relationship.name === of);
    if (base && !((await holds(result)) && (await relationshipHolds(writing, result, base)))) {
      throw refuse(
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
  writing: Writing,
  type: ResourceType,
  source: unknown,
  asked: Changes,
  changes: Changes,
): Promise<void> {
  if (asked.version == null || asked.version === (await type.version?.read(source, writing.context))) return;
  for (const { name, of, holds } of viewsIn(writing, type, asked)) {
    const base = changes.relationships.find(({ relationship }) => relationship.name === of);
    if (!base || !(await holds(source))) continue;
    const edges = await edgesOf(base.relationship, source, writing.context);
    if (edges.every(({ id }) => base.wanted.some((identifier) => identifier.id === id))) continue;
    throw refuse(
      409,
      `This is an older version, whose ${of} leave out some of its ${name}. Fetch it again, and then save.`,
      { pointer: base.at },
    );
  }
}
