// Collects the fields that a query selects on a type, through fragments, connections and edges.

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
import { addTo } from '../../domain/groups.js';
import type { Result } from '../model/types.js';

export type Execution = Pick<GraphQLResolveInfo, 'schema' | 'operation' | 'fragments' | 'variableValues'>;

/** The result is keyed by field name, not by alias. */
export function selectedFields(
  execution: Execution,
  object: Pick<GraphQLObjectType, 'name'>,
  nodes: readonly Pick<FieldNode, 'selectionSet'>[],
): Map<string, FieldNode[]> {
  const { schema, fragments, variableValues } = execution;
  const selected = new Map<string, FieldNode[]>();
  const sets = new Set(nodes.flatMap((node) => node.selectionSet ?? []));
  for (const { selections } of sets) {
    for (const selection of selections) {
      if (getDirectiveValues(GraphQLSkipDirective, selection, variableValues)?.if === true) continue;
      if (getDirectiveValues(GraphQLIncludeDirective, selection, variableValues)?.if === false) continue;
      if (selection.kind === Kind.FIELD) {
        addTo(selected, selection.name.value, selection);
        continue;
      }
      const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments[selection.name.value];
      const condition = schema.getType(fragment?.typeCondition?.name.value ?? object.name);
      // Compare names, as a server may have copied the schema.
      const types = isAbstractType(condition) ? schema.getPossibleTypes(condition) : [condition];
      if (fragment && types.some((type) => type?.name === object.name)) sets.add(fragment.selectionSet);
    }
  }
  return selected;
}

function edgesIn(execution: Execution, { connection }: Result, nodes: readonly FieldNode[]): readonly FieldNode[] {
  return connection ? (selectedFields(execution, connection, nodes).get('edges') ?? []) : nodes;
}

/** The AST nodes whose selections apply to a field's resources: its own, or those of `nodes` and `edges { node }`. */
export function resourceNodesOf(
  execution: Execution,
  result: Result,
  nodes: readonly FieldNode[],
): readonly FieldNode[] {
  const { connection, edge } = result;
  if (!connection && !edge) return nodes;
  return [
    ...((connection && selectedFields(execution, connection, nodes).get('nodes')) ?? []),
    ...((edge && selectedFields(execution, edge, edgesIn(execution, result, nodes)).get('node')) ?? []),
  ];
}

export function selectsIdentifierMeta(execution: Execution, result: Result, nodes: readonly FieldNode[]): boolean {
  if (result.edge && selectedFields(execution, result.edge, edgesIn(execution, result, nodes)).has('meta')) return true;
  const inner = resourceNodesOf(execution, result, nodes);
  return result.targets.some(({ object, members }) =>
    [...selectedFields(execution, object, inner).keys()].some((name) => members.get(name)?.kind === 'IDENTIFIER_META'),
  );
}

export function siblingsOf(info: GraphQLResolveInfo): Map<string, FieldNode[]> {
  function nodesAt(path: GraphQLResolveInfo['path'] | undefined): readonly Pick<FieldNode, 'selectionSet'>[] {
    if (!path) return [info.operation];
    const above = nodesAt(path.prev);
    if (typeof path.key === 'number') return above;
    const selected = [...selectedFields(info, { name: path.typename ?? '' }, above).values()].flat();
    return selected.filter(({ alias, name }) => (alias ?? name).value === path.key);
  }
  return selectedFields(info, info.parentType, nodesAt(info.path.prev));
}
