// From a root field's selection to `include` and `fields[…]`, and to plainer requests for a server that refuses those.

import {
  type FieldNode,
  GraphQLIncludeDirective,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  GraphQLSkipDirective,
  getDirectiveValues,
  isAbstractType,
  Kind,
} from 'graphql';
import type { GatewayResource } from './model.js';

export interface RequestPlan {
  readonly include: readonly string[];
  /** By the upstream's type. */
  readonly fields: ReadonlyMap<string, readonly string[]>;
}

export type Execution = Pick<GraphQLResolveInfo, 'schema' | 'fragments' | 'variableValues'>;

/** By name, the fields that the nodes select of a type, whatever their aliases. */
export function selectedOf(
  execution: Execution,
  object: GraphQLObjectType,
  nodes: readonly FieldNode[],
): Map<string, FieldNode[]> {
  const { schema, fragments, variableValues } = execution;
  const selected = new Map<string, FieldNode[]>();
  const sets = new Set(nodes.flatMap((node) => node.selectionSet ?? []));
  for (const { selections } of sets) {
    for (const selection of selections) {
      if (getDirectiveValues(GraphQLSkipDirective, selection, variableValues)?.if === true) continue;
      if (getDirectiveValues(GraphQLIncludeDirective, selection, variableValues)?.if === false) continue;
      if (selection.kind === Kind.FIELD) {
        selected.set(selection.name.value, [...(selected.get(selection.name.value) ?? []), selection]);
        continue;
      }
      const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments[selection.name.value];
      const condition = schema.getType(fragment?.typeCondition?.name.value ?? object.name);
      // By name, as a server may have copied the schema.
      const types = isAbstractType(condition) ? schema.getPossibleTypes(condition) : [condition];
      if (fragment && types.some((type) => type?.name === object.name)) sets.add(fragment.selectionSet);
    }
  }
  return selected;
}

/** Some servers cannot sort by an attribute that the fieldset leaves out, so those of `sort` are put in. */
export function planFor(
  execution: Execution,
  root: GatewayResource,
  rootNodes: readonly FieldNode[],
  sort = '',
): RequestPlan {
  const paths = new Set<string>();
  const fields = new Map<string, Set<string>>();
  const whole = new Set<string>();
  function visit({ type, object, members }: GatewayResource, nodes: readonly FieldNode[], prefix: string): void {
    const names = fields.get(type) ?? new Set();
    fields.set(type, names);
    for (const [field, inner] of selectedOf(execution, object, nodes)) {
      const { name = '', kind, targets = [], isComputed } = members.get(field) ?? {};
      // There is no telling which attributes the user's resolver reads.
      if (kind === 'NOT_SENT' || isComputed) whole.add(type);
      if (isComputed) continue;
      if (kind === 'attribute' || kind === 'relationship') names.add(name);
      if (kind === 'relationship') paths.add(prefix + name);
      for (const target of targets) visit(target, inner, `${prefix}${name}.`);
    }
  }
  visit(root, rootNodes, '');
  const sorted = sort.split(',').map((key) => key.replace(/^-/, ''));
  for (const { name, kind } of root.members.values())
    if (kind === 'attribute' && sorted.includes(name)) fields.get(root.type)?.add(name);

  const all = root.refuses.includes('include') ? [] : [...paths];
  return {
    include: all.filter((path) => !all.some((other) => other.startsWith(`${path}.`))),
    fields: new Map(
      root.refuses.includes('fields')
        ? []
        : [...fields].flatMap(([type, names]) => (whole.has(type) ? [] : [[type, [...names]]])),
    ),
  };
}

/** The plan, and then plainer ones, down to none. */
export function fallbacksOf({ include, fields }: RequestPlan): RequestPlan[] {
  const shallow = [...new Set(include.map((path) => path.replace(/\..*/, '')))];
  const plans = [include, shallow, []].flatMap((paths) =>
    [fields, new Map()].map((sets) => ({ include: paths, fields: sets })),
  );
  return [...new Map(plans.map((plan) => [searchOf(plan).toString(), plan])).values()];
}

export function searchOf({ include, fields }: RequestPlan): URLSearchParams {
  const search = new URLSearchParams(include.length > 0 ? { include: include.join() } : {});
  for (const [type, names] of fields) search.set(`fields[${type}]`, names.join());
  return search;
}
