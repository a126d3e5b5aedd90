// Writes the SDL that a subgraph publishes: with federation's directives, and without those that only this server reads.

import {
  type ASTNode,
  type ConstDirectiveNode,
  type DefinitionNode,
  type GraphQLDirective,
  type GraphQLNamedType,
  type GraphQLSchema,
  isInputType,
  isIntrospectionType,
  isObjectType,
  isSpecifiedDirective,
  isSpecifiedScalarType,
  OperationTypeNode,
  parse,
  print,
  printType,
  valueFromASTUntyped,
  visit,
} from 'graphql';
import { directivesNamed, FEDERATION_DIRECTIVES } from './federation-directives.js';

const SPECIFICATION = 'https://specs.apollo.dev/federation/';
/** The first version that has all of `FEDERATION_DIRECTIVES`. */
const VERSION = 'v2.9';
/** Relay's value types, which any other subgraph may define too. */
const SHAREABLE = /^PageInfo$|.(Connection|Edge)$/;
/** The locations of a directive that clients write in their operations. */
const EXECUTABLE = /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|VARIABLE_DEFINITION)$|FRAGMENT/;

export function keysOf({ astNode, extensionASTNodes }: GraphQLNamedType): { fields: string; isResolvable: boolean }[] {
  return [astNode, ...extensionASTNodes]
    .flatMap((node) => directivesNamed(node, 'key'))
    .map((key) => ({
      fields: String(argumentOf(key, 'fields')).trim(),
      isResolvable: argumentOf(key, 'resolvable') !== false,
    }));
}

/** Each of `entities` gets `@key(fields: "id")`, unless it has that already. */
export function printSubgraph(schema: GraphQLSchema, entities: readonly string[]): string {
  const onSchema = [schema.astNode, ...schema.extensionASTNodes].flatMap((node) => node?.directives ?? []);
  const composed = directivesNamed({ directives: onSchema }, 'composeDirective').map((each) =>
    argumentOf(each, 'name'),
  );
  const isUserDirective = (directive: GraphQLDirective): boolean =>
    !isSpecifiedDirective(directive) &&
    (composed.includes(`@${directive.name}`) || directive.locations.some((each) => EXECUTABLE.test(each)));

  const imports = new Set(['@key', '@shareable']);
  const withoutPrivate = <Node extends ASTNode>(node: Node): Node =>
    visit(node, {
      Directive({ name: { value: name } }) {
        const directive = schema.getDirective(name);
        if (!directive || isSpecifiedDirective(directive) || isUserDirective(directive)) return undefined;
        if (!isFederationDirective(directive)) return null;
        if (name !== 'link' && !name.startsWith('federation__')) imports.add(`@${name}`);
        return undefined;
      },
    });

  const directives = schema.getDirectives().flatMap((each) => (isUserDirective(each) && each.astNode) || []);
  const definitions = withTypesInUse(schema, directives.map(withoutPrivate), (type) =>
    withoutPrivate(definitionOf(type, additionsTo(type, entities))),
  );
  const ownLink = onSchema.find((each) => String(argumentOf(each, 'url')).startsWith(SPECIFICATION));
  const others = onSchema.flatMap((each) => (each !== ownLink && withoutPrivate(each)) || []).map(print);
  const url = ownLink ? argumentOf(ownLink, 'url') : SPECIFICATION + VERSION;
  const link = `@link(url: ${JSON.stringify(url)}, import: ${JSON.stringify([...imports])})`;
  const roots = Object.values(OperationTypeNode).flatMap((operation) => {
    const type = schema.getRootType(operation);
    return type ? `${operation}: ${type.name}` : [];
  });
  const header = parse(`schema ${link} ${others.join(' ')} { ${roots.join(' ')} }`);
  return print({ ...header, definitions: [...header.definitions, ...definitions] });
}

/** The roster has a `@requires` of its own, which takes a role. */
function isFederationDirective({ name, args }: GraphQLDirective): boolean {
  return name === 'requires' ? args.some((arg) => arg.name === 'fields') : Object.hasOwn(FEDERATION_DIRECTIVES, name);
}

function argumentOf(directive: ConstDirectiveNode, name: string): unknown {
  const argument = directive.arguments?.find((each) => each.name.value === name);
  return argument && valueFromASTUntyped(argument.value);
}

/** The directives that a type needs and lacks. */
function additionsTo(type: GraphQLNamedType, entities: readonly string[]): string {
  if (!isObjectType(type)) return '';
  if (entities.includes(type.name))
    return keysOf(type).some(({ fields }) => fields === 'id') ? '' : '@key(fields: "id")';
  const nodes = [type.astNode, ...type.extensionASTNodes];
  const isDeclared = nodes.some((node) => directivesNamed(node, 'shareable', 'key').length > 0);
  return SHAREABLE.test(type.name) && !isDeclared ? '@shareable' : '';
}

/** A type as one definition, with its extensions merged into it. */
function definitionOf(type: GraphQLNamedType, additions: string): DefinitionNode {
  const definition = type.astNode ?? (parse(printType(type)).definitions[0] as DefinitionNode);
  const added = additions ? parse(`extend type ${type.name} ${additions}`).definitions : [];
  const nodes: object[] = [definition, ...added, ...(type.astNode ? type.extensionASTNodes : [])];
  const lists = ['directives', 'interfaces', 'fields', 'values', 'types'].filter((list) => list in definition);
  const merged = lists.map((list) => [list, nodes.flatMap((node) => Reflect.get(node, list) ?? [])]);
  return { ...definition, ...Object.fromEntries(merged) };
}

/** Appends the schema's types, except the inputs, enums and scalars that nothing published refers to. */
function withTypesInUse(
  schema: GraphQLSchema,
  directives: readonly DefinitionNode[],
  define: (type: GraphQLNamedType) => DefinitionNode,
): DefinitionNode[] {
  const types = Object.values(schema.getTypeMap()).filter(
    (type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type),
  );
  const byName = new Map(types.map((type) => [type.name, define(type)]));
  const used = new Set([
    ...directives,
    ...types.flatMap((type) => (!isInputType(type) && byName.get(type.name)) || []),
  ]);
  // The set grows while it is walked, so what an added type refers to is added too.
  for (const definition of used)
    visit(definition, { NamedType: ({ name }) => void used.add(byName.get(name.value) ?? definition) });
  return [...directives, ...byName.values()].filter((definition) => used.has(definition));
}
