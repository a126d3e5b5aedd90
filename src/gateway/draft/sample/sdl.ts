// Generates the SDL from a survey.

import { Kind } from 'graphql';
import { defaultItemPath, defaultRelationshipPath } from '../../model/resources.js';
import { completeSdl } from '../../sdl/complete.js';
import { LIST_ARGUMENTS, pagingArguments } from '../../sdl/default-fields.js';
import { nameOf } from '../../sdl/names.js';
import {
  aboutFields,
  directive,
  fieldNameOf,
  memberDirective,
  nodeTypeName,
  pascalCase,
  printDraft,
  reservedNames,
  resourceDirective,
  resourceTypeName,
  SCALARS,
  uniqueName,
} from '../names.js';
import type { SampledRelationship, SampledType, Survey } from './survey.js';

export function sampledSdl(survey: Survey): string {
  const { notices, conventions, paging, hasWhere, sortsByOrder } = survey;
  const taken = reservedNames();
  const names = new Map([...survey.types.keys()].map((type) => [type, resourceTypeName(type, taken)]));
  const sorted = sortsByOrder ? LIST_ARGUMENTS.replace('[String!]', '$& @parameter(name: "order")') : LIST_ARGUMENTS;
  const listArguments = `${hasWhere ? 'where: JSON, ' : ''}${sorted}`;
  const unions: string[] = [];

  /** Returns the relationship's field, and a second one for its pagination or identifier meta. */
  function relationshipFields(
    owner: SampledType,
    name: string,
    member: string,
    relationship: SampledRelationship,
    fieldNames: Set<string>,
  ): string[] {
    const { targets, toMany, hasRelatedLink, hasIdentifierMeta, isIncluded, isPaged, refusesSize } = relationship;
    const members = [...targets].map((type) => names.get(type));
    const target = members.length > 1 ? nodeTypeName(names.get(owner.name) + pascalCase(member), taken) : members[0];
    if (members.length > 1) unions.push(`union ${target} = ${members.join(' | ')}`);
    const field = (fieldName: string, rest: string): string =>
      `${fieldName}${rest}${memberDirective(fieldName, member)}`;
    const another = (suffix: string, rest: string): string => field(uniqueName(name + suffix, fieldNames), rest);
    if (!toMany)
      return [field(name, `: ${target}`), ...(hasIdentifierMeta ? [another('Edge', `: ${target}Edge`)] : [])];

    const { size } = survey.types.get([...targets][0] ?? '')?.paging ?? paging;
    const args = hasRelatedLink ? `(${listArguments} ${pagingArguments(refusesSize ? undefined : size)})` : '';
    const connection = `${args}: ${target}Connection`;
    const { selfPath = '' } = relationship;
    const itemPath = owner.item?.path ?? defaultItemPath(owner.name, owner.collection?.path);
    const isElsewhere = selfPath.includes('/relationships/') && selfPath !== defaultRelationshipPath(itemPath, member);
    const written = isElsewhere ? directive('relationship', { path: selfPath }) : '';
    // As a list, it would be read to its last page.
    if (hasRelatedLink && isPaged && !isIncluded) return [field(name, connection) + written];
    return [
      field(name, `: [${target}!]`) + written,
      ...(hasRelatedLink || hasIdentifierMeta ? [another('Connection', connection)] : []),
    ];
  }

  function typeOf(type: SampledType): string {
    const { attributes, relationships, collection, item, refuses, sent, isReadById = true } = type;
    const name = names.get(type.name) ?? '';
    const fieldNames = new Set(['id']);
    const fields = [...attributes].map(([member, values]) => {
      const fieldName = fieldNameOf(member, fieldNames);
      return `${fieldName}: ${scalarOf(values)}${memberDirective(fieldName, member)}`;
    });
    const known = [...relationships].filter(([, { targets }]) => targets.size > 0);
    // Reserve the relationships' names first, so that no edge or connection field takes one.
    const ownNames = known.map(([member]) => fieldNameOf(member, fieldNames));
    for (const [index, [member, relationship]] of known.entries())
      fields.push(...relationshipFields(type, ownNames[index] ?? '', member, relationship, fieldNames));
    for (const [member, { targets, failure = 'It was always empty.' }] of relationships)
      if (targets.size === 0)
        notices.add(
          `The relationship was left out, as its type is not known. ${failure} To serve it, add its field.`,
          `${member} of ${type.name}`,
        );
    if (attributes.size === 0)
      notices.add(
        sent.size > 0
          ? `No attribute was sent. If the upstream sends them only when asked, add their fields and give @upstream fieldsets: REQUIRED, or draft from 'COLLECTION?fields[TYPE]=a%2Cb&include=c'.`
          : 'Only its ids were seen. If it has attributes, add their fields.',
        type.name,
      );

    const settings = { collection: collection?.path, item: item?.path, isReadById, refuses };
    const ownPaging =
      type.paging && JSON.stringify(type.paging) !== JSON.stringify(paging) ? directive('paging', type.paging) : '';
    const all = [...fields, ...aboutFields(fieldNames, known.length > 0)];
    return `type ${name}${resourceDirective(type.name, settings)}${ownPaging} { id: ID! ${all.join('\n')} }`;
  }

  const { mediaType: _mediaType, ...found } = conventions;
  const types = [...[...survey.types.values()].map(typeOf), ...unions];
  const directives = `${directive('upstream', found, Object.keys(found))}${directive('paging', paging)}`;
  // The root fields depend on these directives, so they start on the schema and move to Query once it exists.
  const { definitions, ...document } = completeSdl(
    [`extend schema${directives}`, ...types].join('\n'),
    {},
    listArguments,
  );
  const extension = definitions.find((each) => each.kind === Kind.SCHEMA_EXTENSION);
  const moved = definitions.map((each) =>
    nameOf(each) === 'Query' ? { ...each, directives: extension?.directives } : each,
  );
  return printDraft({ ...document, definitions: moved.filter((each) => each !== extension) });
}

/** A sample cannot prove that a number is always an integer, or which keys an object may have. */
function scalarOf(values: readonly unknown[]): string {
  const present = values.filter((value) => value !== null);
  const isList = present.length > 0 && present.every(Array.isArray);
  const items = isList ? present.flat() : present;
  // A number too large for a Float was parsed as a string, so the whole attribute must be a String.
  const hasHuge = items.some((value) => typeof value === 'string' && /^-?\d{16,}(\.\d+)?$/.test(value));
  const kinds = new Set(items.map((value) => (hasHuge && typeof value === 'number' ? 'string' : typeof value)));
  const scalar = SCALARS.get([...kinds].join());
  return scalar ? (isList ? `[${scalar}]` : scalar) : 'JSON';
}
