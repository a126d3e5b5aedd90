// From a field's selection to the `include` and `fields[…]` of its request.

import type { FieldNode } from 'graphql';
import type { Endpoint, GatewayResource } from '../model/types.js';
import { attributeNamesOf, longestPaths, type RequestPlan } from '../upstream/fallbacks.js';
import type { Session } from '../upstream/session.js';
import { type Execution, resourceNodesOf, selectedOf } from './selection.js';

/**
 * Only the types of the session's upstream are planned for. Some servers cannot sort by an attribute that the fieldset
 * leaves out, so those of `sort` are put in.
 */
export function planFor(
  execution: Execution,
  { name: upstream, conventions: { fieldsets } }: Session,
  { coordinate, supports }: Pick<Endpoint, 'coordinate' | 'supports'>,
  targets: readonly GatewayResource[],
  rootNodes: readonly FieldNode[],
  sort = '',
): RequestPlan {
  const isOwn = (resource: GatewayResource): boolean => resource.upstream === upstream;
  const roots = targets.filter(isOwn);
  const refuses = roots.flatMap((root) => root.refuses);
  const namesRelationships = fieldsets === 'MEMBERS' || fieldsets === 'NONEMPTY';
  const paths = new Set<string>();
  const fields = new Map<string, Set<string>>();
  const whole = new Set<GatewayResource>();
  /** The types that the document will have, and that take a fieldset. */
  const shapeable = new Set<string>();
  /**
   * `prefix` is undefined below a relationship that is not included. What is selected there still counts, as a member may
   * be in the document for another reason. `refused` are the paths that the types on the way here refuse, from the root.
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
    if (prefix !== undefined && !resource.refuses.includes('fields')) shapeable.add(type);
    const allRefused = [...refused, ...resource.refuses.map((each) => each.replace('include=', `include=${prefix}`))];
    for (const [field, inner] of selectedOf(execution, object, nodes)) {
      const { name = '', kind, result, endpoint, isComputed } = members.get(field) ?? {};
      // There is no telling which attributes the user's resolver reads.
      if (kind === 'NOT_SENT' || kind === 'OMITTED' || isComputed) whole.add(resource);
      if (isComputed || endpoint?.path !== undefined) continue;
      if (kind === 'attribute' || (result && namesRelationships)) names.add(name);
      if (!result?.targets.some(isOwn)) continue;
      const path = `${prefix}${name}`;
      const isSupported = supports.include?.some((each) => `${each}.`.startsWith(`${path}.`)) ?? true;
      const isIncluded = prefix !== undefined && !endpoint && isSupported && !allRefused.includes(`include=${path}`);
      if (isIncluded) paths.add(path);
      for (const target of result.targets.filter(isOwn))
        visit(target, resourceNodesOf(execution, result, inner), isIncluded ? `${path}.` : undefined, allRefused);
    }
  }
  const sorted = sort.split(',').map((key) => key.replace(/^-/, ''));
  for (const root of roots) {
    visit(root, rootNodes, '', []);
    for (const name of attributeNamesOf(root)) if (sorted.includes(name)) fields.get(root.type)?.add(name);
  }
  for (const resource of whole) {
    if (fieldsets === 'REQUIRED') fields.set(resource.type, new Set(attributeNamesOf(resource)));
    else fields.delete(resource.type);
  }

  const sets =
    refuses.includes('fields') || supports.fields === false ? [] : [...fields].filter(([type]) => shapeable.has(type));
  return {
    coordinate,
    include: refuses.includes('include') ? [] : longestPaths(paths),
    fields: new Map(
      sets.flatMap(([type, names]) => (names.size > 0 || fieldsets === 'MEMBERS' ? [[type, [...names]]] : [])),
    ),
  };
}
