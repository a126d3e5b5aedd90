// Generates the SDL from an OpenAPI 3 description of a JSON:API service.

import { MEDIA_TYPE } from '../../../client/validate.js';
import type { Conventions } from '../../model/types.js';
import { completeSdl } from '../../sdl/complete.js';
import { directive, printDraft } from '../names.js';
import type { Notices } from '../notices.js';
import { fieldsetsOf } from './arguments.js';
import type { DraftContext } from './context.js';
import { OpenApiDocument, objectIn } from './document.js';
import { type Operation, operationsOf, serverOf } from './operations.js';
import { resourceTypeOf } from './resource-types.js';
import { Resources } from './resources.js';
import { rootFields } from './root-fields.js';
import { ValueTypes } from './value-types.js';

export async function sdlFromOpenApi(
  source: string | object,
  upstream: URL | undefined,
  notices: Notices,
): Promise<string> {
  const document = await OpenApiDocument.load(source, notices);
  if (!upstream)
    notices.add(
      `Its paths are below ${serverOf(document) || "the service's root"}, so serve it with that as --upstream.`,
    );
  const operations = operationsOf(document, upstream, notices);
  addHeaderNotices(document, operations, notices);
  const types = new ValueTypes(notices);
  const resources = new Resources(document, operations, types.taken, notices);
  const context: DraftContext = { operations, resources, types, notices, covered: new Set(), unions: new Map() };

  const resourceTypes: string[] = [];
  // The map grows during iteration, so types that are only referenced are written too.
  for (const type of resources.types.values()) resourceTypes.push(resourceTypeOf(context, type));
  const { queries, mutations } = rootFields(context);
  if (queries.length === 0)
    throw new Error(
      ['The description has no GET operation that the gateway could serve.', ...notices.all()].join('\n'),
    );

  const conventions = conventionsOf(context);
  const definitions = [
    `type Query${Object.values(conventions).some(Boolean) ? directive('upstream', conventions, ['fieldsets']) : ''} { ${queries.join('\n')} }`,
    mutations.length > 0 ? `type Mutation { ${mutations.join('\n')} }` : '',
    ...resourceTypes,
    ...[...context.unions].map(([members, name]) => `union ${name} = ${members}`),
    ...types.definitions,
  ];
  return printDraft(completeSdl(definitions.join('\n')));
}

function conventionsOf({ operations, resources }: DraftContext): Partial<Conventions> {
  const mediaTypes = operations.flatMap((operation) => operation.mediaTypes);
  const isPlainJson =
    mediaTypes.includes('application/json') && !mediaTypes.some((type) => type.startsWith(MEDIA_TYPE));
  const namesRelationships = operations.flatMap(fieldsetsOf).flatMap(([type, members]) => {
    const { relationships, attributes } = resources.types.get(type) ?? {};
    return relationships?.size
      ? members.some((member) => relationships.has(String(member)) && !attributes?.has(String(member)))
      : [];
  });
  return {
    fieldsets: namesRelationships.length > 0 && !namesRelationships.includes(true) ? 'ATTRIBUTES' : undefined,
    mediaType: isPlainJson ? 'application/json' : undefined,
  };
}

/** No argument can set a header, so the user must configure or forward those that the service needs. */
function addHeaderNotices(document: OpenApiDocument, operations: readonly Operation[], notices: Notices): void {
  const advice = "Give it in UPSTREAM_HEADERS, or pass on each caller's own with --forward.";
  for (const { name, location, isRequired, schema } of operations.flatMap(({ parameters }) => parameters)) {
    if (!/^(header|cookie)$/.test(location) || /^(accept|content-type|authorization)$/i.test(name)) continue;
    const defaultValue = schema.keyword('default');
    const subject = `${name}${typeof defaultValue === 'string' ? ` (${defaultValue})` : ''}`;
    const need = isRequired ? `requires this ${location}` : `takes this ${location}, which has no argument`;
    notices.add(`The service ${need}. ${advice}`, subject);
  }
  for (const each of Object.values(objectIn(objectIn(document.root.components).securitySchemes))) {
    const scheme = document.resolved(each);
    const name = scheme.type === 'apiKey' ? String(scheme.name) : 'Authorization';
    if (scheme.in === 'query')
      notices.add(
        'The service takes a key in this query parameter, which the gateway does not send. Use a header, if it takes one.',
        name,
      );
    else if (/^authorization$/i.test(name))
      notices.add(
        "The service takes a credential in Authorization. Each caller's own is passed on, unless UPSTREAM_HEADERS has one.",
      );
    else notices.add(`The service takes a credential in this ${scheme.in}. ${advice}`, name);
  }
}
