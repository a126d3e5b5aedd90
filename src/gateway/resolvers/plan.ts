// Derives a request's `include` and `fields[…]` from a field's selection.

import type { FieldNode } from 'graphql';
import type { Endpoint, GatewayResource } from '../model/types.js';
import { attributeNamesOf, longestPaths, type RequestPlan } from '../upstream/fallbacks.js';
import type { Session } from '../upstream/session.js';
import { type Execution, resourceNodesOf, selectedFields } from './selection.js';
import { cacheBySelection } from './selection-cache.js';

/** The plan for reading one type's resources by id. By default it follows `@supports` on the URL that lookups use. */
export function planForType(
  execution: Execution,
  session: Session,
  type: GatewayResource,
  nodes: readonly FieldNode[],
  supports = type.batch === undefined ? type.supports : type.listSupports,
): RequestPlan {
  return cacheBySelection(execution, nodes, supports, type.object.name, () =>
    planFor(execution, session, { coordinate: type.object.name, supports }, [type], nodes),
  );
}

/**
 * Plans only for types on the session's upstream. Attributes in `sort` are added to the fieldset, because some servers
 * cannot sort by an attribute that it omits.
 */
export function planFor(
  execution: Execution,
  { name: upstream, conventions: { fieldsets } }: Session,
  { coordinate, supports }: Pick<Endpoint, 'coordinate' | 'supports'>,
  targets: readonly GatewayResource[],
  rootNodes: readonly FieldNode[],
  sort = '',
): RequestPlan {
  const isLocal = (resource: GatewayResource): boolean => resource.upstream === upstream;
  const roots = targets.filter(isLocal);
  const refuses = roots.flatMap((root) => root.refuses);
  const namesRelationships = fieldsets === 'MEMBERS' || fieldsets === 'NONEMPTY';
  const paths = new Set<string>();
  const fields = new Map<string, Set<string>>();
  const needsAllFields = new Set<GatewayResource>();
  /** The types that will be in the document and accept a sparse fieldset. */
  const sparseTypes = new Set<string>();
  /**
   * `prefix` is undefined below a relationship that is not included. Selections there still count, as a member may be
   * in the document for another reason. `refused` holds the paths that ancestor types refuse, relative to the root.
   */
  function visit(
    resource: GatewayResource,
    nodes: readonly FieldNode[],
    prefix: string | undefined,
    refused: readonly string[],
  ): void {
    const { type, object, members } = resource;
    const names = fields.get(type) ?? new Set();
    fields.set(type, names);
    if (prefix !== undefined && !resource.refuses.includes('fields')) sparseTypes.add(type);
    const allRefused = [...refused, ...resource.refuses.map((each) => each.replace('include=', `include=${prefix}`))];
    for (const [field, inner] of selectedFields(execution, object, nodes)) {
      const { name = '', kind, result, endpoint, isComputed } = members.get(field) ?? {};
      // A custom resolver may read any attribute.
      if (kind === 'NOT_SENT' || kind === 'OMITTED' || isComputed) needsAllFields.add(resource);
      if (isComputed || endpoint?.path !== undefined) continue;
      if (kind === 'attribute' || (result && namesRelationships)) names.add(name);
      if (!result?.targets.some(isLocal)) continue;
      const path = `${prefix}${name}`;
      const isSupported = supports.include?.some((each) => `${each}.`.startsWith(`${path}.`)) ?? true;
      const isIncluded = prefix !== undefined && !endpoint && isSupported && !allRefused.includes(`include=${path}`);
      if (isIncluded) paths.add(path);
      for (const target of result.targets.filter(isLocal))
        visit(target, resourceNodesOf(execution, result, inner), isIncluded ? `${path}.` : undefined, allRefused);
    }
  }
  const sorted = sort.split(',').map((key) => key.replace(/^-/, ''));
  for (const root of roots) {
    visit(root, rootNodes, '', []);
    for (const name of attributeNamesOf(root)) if (sorted.includes(name)) fields.get(root.type)?.add(name);
  }
  for (const resource of needsAllFields) {
    if (fieldsets === 'REQUIRED') fields.set(resource.type, new Set(attributeNamesOf(resource)));
    else fields.delete(resource.type);
  }

  const sets =
    refuses.includes('fields') || supports.fields === false
      ? []
      : [...fields].filter(([type]) => sparseTypes.has(type));
  return {
    coordinate,
    include: refuses.includes('include') ? [] : longestPaths(paths),
    fields: new Map(
      sets.flatMap(([type, names]) => (names.size > 0 || fieldsets === 'MEMBERS' ? [[type, [...names]]] : [])),
    ),
  };
}
