// The SDL for what a survey has seen.

import { Kind } from 'graphql';
import { usualItemPath, usualRelationshipPath } from '../../model/resources.js';
import { completeSdl } from '../../sdl/complete.js';
import { nameOf } from '../../sdl/names.js';
import { LIST_ARGUMENTS, pagingArguments } from '../../sdl/usual-fields.js';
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
  unused,
} from '../names.js';
import type { Notices } from '../notices.js';
import type { SeenRelationship, SeenType } from './observations.js';
import type { Survey } from './survey.js';

export function sampledSdl({ seen, conventions, paging, hasWhere, sortsByOrder }: Survey, notices: Notices): string {
  const taken = reservedNames();
  const names = new Map([...seen.types.keys()].map((type) => [type, resourceTypeName(type, taken)]));
  const sorted = sortsByOrder ? LIST_ARGUMENTS.replace('[String!]', '$& @parameter(name: "order")') : LIST_ARGUMENTS;
  const listArguments = `${hasWhere ? 'where: JSON, ' : ''}${sorted}`;
  const unions: string[] = [];

  /** Its own field, and another for its pages or its identifiers' meta. */
  function relationshipFields(
    owner: string,
    itemPath: string,
    name: string,
    member: string,
    relationship: SeenRelationship,
    fieldNames: Set<string>,
  ): string[] {
    const { targets, toMany, hasRelatedLink, hasIdentifierMeta, isIncluded, isPaged, refusesSize } = relationship;
    const members = [...targets].map((type) => names.get(type));
    const target = members.length > 1 ? nodeTypeName(owner + pascalCase(member), taken) : members[0];
    if (members.length > 1) unions.push(`union ${target} = ${members.join(' | ')}`);
    const field = (fieldName: string, rest: string): string =>
      `${fieldName}${rest}${memberDirective(fieldName, member)}`;
    const another = (suffix: string, rest: string): string => field(unused(name + suffix, fieldNames), rest);
    if (!toMany)
      return [field(name, `: ${target}`), ...(hasIdentifierMeta ? [another('Edge', `: ${target}Edge`)] : [])];

    const { size } = seen.types.get([...targets][0] ?? '')?.paging ?? paging;
    const args = hasRelatedLink
      ? `(${listArguments} ${pagingArguments({ size: refusesSize ? undefined : size })})`
      : '';
    const connection = `${args}: ${target}Connection`;
    const { selfPath = '' } = relationship;
    const isElsewhere = selfPath.includes('/relationships/') && selfPath !== usualRelationshipPath(itemPath, member);
    const written = isElsewhere ? directive('relationship', { path: selfPath }) : '';
    // As a list, it would be read to its last page.
    if (hasRelatedLink && isPaged && !isIncluded) return [field(name, connection) + written];
    return [
      field(name, `: [${target}!]`) + written,
      ...(hasRelatedLink || hasIdentifierMeta ? [another('Connection', connection)] : []),
    ];
  }

  function typeOf(type: SeenType): string {
    const { attributes, relationships, collection, item, refuses, sent, isReadById = true } = type;
    const name = names.get(type.name) ?? '';
    const path = collection?.path ?? encodeURIComponent(type.name);
    const fieldNames = new Set(['id']);
    const fields = [...attributes].map(([member, values]) => {
      const fieldName = fieldNameOf(member, fieldNames);
      return `${fieldName}: ${scalarOf(values)}${memberDirective(fieldName, member)}`;
    });
    const known = [...relationships].filter(([, { targets }]) => targets.size > 0);
    // The relationships take their own names before any is used for an edge or a connection.
    const ownNames = known.map(([member]) => fieldNameOf(member, fieldNames));
    for (const [index, [member, relationship]] of known.entries())
      fields.push(
        ...relationshipFields(
          name,
          item?.path ?? usualItemPath(type.name, path),
          ownNames[index] ?? '',
          member,
          relationship,
          fieldNames,
        ),
      );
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

    const resource = resourceDirective(type.name, {
      collection: collection?.path,
      item: item?.path,
      isReadById,
      refuses,
    });
    const ownPaging =
      type.paging && JSON.stringify(type.paging) !== JSON.stringify(paging) ? directive('paging', type.paging) : '';
    const all = [...fields, ...aboutFields(fieldNames, known.length > 0)];
    return `type ${name}${resource}${ownPaging} { id: ID! ${all.join('\n')} }`;
  }

  const { mediaType: _usual, ...found } = conventions;
  const types = [...[...seen.types.values()].map(typeOf), ...unions];
  const directives = `${directive('upstream', found, Object.keys(found))}${directive('paging', paging)}`;
  // The root fields depend on these directives, which can be moved to Query only once that has been made.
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

/** A sample cannot show that a number is always whole, or what else an object may hold. */
function scalarOf(values: readonly unknown[]): string {
  const present = values.filter((value) => value !== null);
  const isList = present.length > 0 && present.every(Array.isArray);
  const items = isList ? present.flat() : present;
  // A number that a Float cannot hold has been read as text, and the others of its attribute must then be text too.
  const hasHuge = items.some((value) => typeof value === 'string' && /^-?\d{16,}(\.\d+)?$/.test(value));
  const kinds = new Set(items.map((value) => (hasHuge && typeof value === 'number' ? 'string' : typeof value)));
  const scalar =
    kinds.size === 1 ? { string: 'String', number: 'Float', boolean: 'Boolean' }[[...kinds].join()] : undefined;
  return scalar ? (isList ? `[${scalar}]` : scalar) : 'JSON';
}
