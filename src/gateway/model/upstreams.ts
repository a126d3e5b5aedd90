// Validates upstream names in the SDL, and reads each upstream's conventions.

import { getDirectiveValues } from 'graphql';
import { MEDIA_TYPE } from '../../client/validate.js';
import { nearest } from '../../jsonapi/suggest.js';
import { type SdlContext, validatePaging, withoutNulls } from './directives.js';
import { type Conventions, type GatewayResource, type Paging, UNNAMED, type UpstreamName } from './types.js';

export const DEFAULT_CONVENTIONS: Conventions = {
  lists: 'COMMAS',
  booleans: 'WORDS',
  ids: 'SEGMENTS',
  fieldsets: 'MEMBERS',
  mediaType: MEDIA_TYPE,
};

/** Reports an upstream name that is not configured. */
export function checkUpstream({ problems, upstreams }: SdlContext, place: unknown, name: UpstreamName): void {
  if (!upstreams || upstreams.includes(name)) return;
  const named = upstreams.filter((each) => each !== UNNAMED);
  const guess = nearest(name, named);
  const known = named.length > 0 ? `The upstreams are ${named.join(', ')}.` : 'Add it to the option upstreams.';
  problems.add(
    place,
    name === UNNAMED
      ? `must name its upstream, as in upstream: "${named[0]}".`
      : `has the unknown upstream "${name}". ${guess ? `Did you mean "${guess}"?` : known}`,
  );
}

/** The upstream that all these types share, if there is one. */
export function commonUpstream(types: readonly GatewayResource[] = []): UpstreamName | undefined {
  return types.every(({ upstream }) => upstream === types[0]?.upstream) ? types[0]?.upstream : undefined;
}

/**
 * Reads a directive that applies to a whole upstream: the one named by the argument `key`, or else every upstream
 * without its own. It is allowed on Query as well as the schema, because Relay's compiler cannot read `extend schema`.
 */
function readByUpstream<Values extends object>(
  context: SdlContext,
  name: string,
  key: string,
  check: (place: string, values: Values, isRepeated: boolean) => void,
): (upstream: UpstreamName) => Values | undefined {
  const { schema, problems } = context;
  const [query, directive] = [schema.getQueryType(), schema.getDirective(name)];
  const found = new Map<UpstreamName, Values>();
  for (const [place, holder] of [[String(query), query] as const, ['The schema', schema] as const]) {
    const here = new Set<UpstreamName>();
    const nodes = [holder?.astNode ?? [], holder?.extensionASTNodes ?? []].flat();
    for (const node of nodes.flatMap((each) => each.directives ?? [])) {
      const declared =
        directive && problems.attempt(place, () => getDirectiveValues(directive, { directives: [node] }));
      if (!declared) continue;
      const { [key]: upstream = UNNAMED, ...values } = withoutNulls<Record<string, string>>(declared);
      if (upstream !== UNNAMED) checkUpstream(context, place, upstream);
      if (here.has(upstream)) problems.add(place, `has @${name} twice.`);
      check(place, values as Values, found.has(upstream) && !here.has(upstream));
      if (!found.has(upstream)) found.set(upstream, values as Values);
      here.add(upstream);
    }
  }
  return (upstream) => found.get(upstream) ?? found.get(UNNAMED);
}

export function readDefaultPaging(context: SdlContext): (upstream: UpstreamName) => Paging | undefined {
  return readByUpstream<Paging>(context, 'paging', 'upstream', (place, paging) =>
    validatePaging(context, place, paging),
  );
}

export function readConventions(context: SdlContext): (upstream: UpstreamName) => Conventions {
  const { problems } = context;
  const declared = readByUpstream<Partial<Conventions>>(context, 'upstream', 'name', (_place, values, isRepeated) => {
    if (isRepeated) problems.add('The schema', 'and Query cannot both have @upstream.');
    if (!/^[\w.+-]+\/[\w.+-]+(;[ -~]*)?$/.test(values.mediaType ?? MEDIA_TYPE))
      problems.add('The schema', 'has a mediaType in @upstream that is no media type.');
  });
  const all = new Map(context.upstreams?.map((name) => [name, { ...DEFAULT_CONVENTIONS, ...declared(name) }]));
  return (upstream) => all.get(upstream) ?? DEFAULT_CONVENTIONS;
}
