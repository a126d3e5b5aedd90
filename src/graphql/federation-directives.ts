// The directives of Apollo Federation 2 that an SDL may use without defining them.

import {
  type ConstDirectiveNode,
  type DocumentNode,
  isTypeDefinitionNode,
  Kind,
  type ObjectTypeExtensionNode,
  parse,
  visit,
} from 'graphql';

const TYPES = 'OBJECT | INTERFACE | SCALAR | ENUM';
const ANYWHERE = `${TYPES} | UNION | INPUT_OBJECT | FIELD_DEFINITION | ARGUMENT_DEFINITION | ENUM_VALUE | INPUT_FIELD_DEFINITION`;

/** By name. `@federation__requires` is the specification's name for `@requires` in a schema that has one of its own. */
export const FEDERATION_DIRECTIVES: Readonly<Record<string, string>> = {
  link: '(url: String!, as: String, import: [link__Import]) repeatable on SCHEMA',
  composeDirective: '(name: String!) repeatable on SCHEMA',
  key: '(fields: String!, resolvable: Boolean = true) repeatable on OBJECT | INTERFACE',
  shareable: 'repeatable on OBJECT | FIELD_DEFINITION',
  external: 'on OBJECT | FIELD_DEFINITION',
  requires: '(fields: String!) on FIELD_DEFINITION',
  federation__requires: '(fields: String!) on FIELD_DEFINITION',
  provides: '(fields: String!) on FIELD_DEFINITION',
  override: '(from: String!, label: String) on FIELD_DEFINITION',
  extends: 'on OBJECT | INTERFACE',
  interfaceObject: 'on OBJECT',
  tag: `(name: String!) repeatable on ${ANYWHERE} | SCHEMA`,
  inaccessible: `on ${ANYWHERE}`,
  authenticated: `on ${TYPES} | FIELD_DEFINITION`,
  requiresScopes: `(scopes: [[String!]!]!) on ${TYPES} | FIELD_DEFINITION`,
  policy: `(policies: [[String!]!]!) on ${TYPES} | FIELD_DEFINITION`,
  cost: '(weight: Int!) on OBJECT | SCALAR | ENUM | FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION',
  listSize: `(assumedSize: Int, slicingArguments: [String!], sizedFields: [String!], requireOneSlicingArgument: Boolean = true)
    on FIELD_DEFINITION`,
};

interface Annotated {
  readonly directives?: readonly ConstDirectiveNode[] | undefined;
}

export function directivesNamed(node: Annotated | null | undefined, ...names: string[]): ConstDirectiveNode[] {
  return node?.directives?.filter(({ name }) => names.includes(name.value)) ?? [];
}

/** Defines the federation directives that an SDL uses without defining. `taken` are defined elsewhere. */
export function withFederationDirectives(document: DocumentNode, taken: readonly string[] = []): DocumentNode {
  const used = new Set<string>();
  const { definitions } = visit(document, {
    Directive: ({ name }) => void used.add(name.value),
    ObjectTypeExtension: { leave: moveDirectivesToFields },
  });
  const defined = new Set(taken);
  for (const each of definitions)
    if (each.kind === Kind.DIRECTIVE_DEFINITION || isTypeDefinitionNode(each)) defined.add(each.name.value);

  const missing = Object.entries(FEDERATION_DIRECTIVES)
    .filter(([name]) => used.has(name) && !defined.has(name))
    .map(([name, signature]) => `directive @${name} ${signature}`);
  if (used.has('link') && !defined.has('link__Import')) missing.push('scalar link__Import');
  return { ...document, definitions: [...definitions, ...missing.flatMap((text) => parse(text).definitions)] };
}

/** On an `extend`, `@shareable` and `@external` cover only its own fields. A built schema may forget which those are. */
function moveDirectivesToFields(node: ObjectTypeExtensionNode): ObjectTypeExtensionNode {
  const moved = node.fields?.length ? directivesNamed(node, 'shareable', 'external') : [];
  return {
    ...node,
    directives: node.directives?.filter((each) => !moved.includes(each)),
    fields: node.fields?.map((field) => {
      const added = moved.filter(({ name }) => directivesNamed(field, name.value).length === 0);
      return { ...field, directives: [...(field.directives ?? []), ...added] };
    }),
  };
}
