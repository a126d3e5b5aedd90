// Serves an OpenAPI description's own examples, and checks that each field of its draft gives them back whole.

import {
  getDirectiveValues,
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isUnionType,
} from 'graphql';
import { expect } from 'vitest';
import { gatewayFromDraft } from './gateway.js';
import { document, serveFetch } from './mock-upstream.js';

function merged(a, b) {
  if (a?.constructor !== Object || b?.constructor !== Object) return b ?? a;
  return Object.fromEntries(Object.keys({ ...a, ...b }).map((key) => [key, merged(a[key], b[key])]));
}

/** A value from a schema's examples, with a plain one wherever it has none that fits. */
function exampleOf(root, schema, above = []) {
  if (schema.$ref) {
    const target = schema.$ref
      .split('/')
      .slice(1)
      .reduce((node, key) => node[key], root);
    return above.includes(target) ? undefined : exampleOf(root, target, [...above, target]);
  }
  const inner = (each) => exampleOf(root, each, above);
  const type = [schema.type].flat()[0] ?? (schema.properties && 'object');
  const { example = schema.examples?.[0] } = schema;
  const fits = type === 'array' ? Array.isArray(example) : typeof example === (type === 'integer' ? 'number' : type);
  if (schema.enum || schema.const) return schema.enum?.includes(example) ? example : (schema.const ?? schema.enum[0]);
  if (fits && !schema.properties && !schema.items?.$ref && !schema.items?.enum) return example;
  const properties = Object.entries(schema.properties ?? {}).filter(
    ([name, { writeOnly }]) => name !== 'links' && !writeOnly,
  );
  const own = {
    object: () => Object.fromEntries(properties.map(([name, each]) => [name, inner(each)])),
    array: () => [inner(schema.items ?? {})].filter((each) => each !== undefined),
    string: () => 'text',
    integer: () => 1,
    number: () => 1.5,
    boolean: () => true,
  }[type]?.();
  return [...(schema.allOf ?? []), ...(schema.oneOf ?? schema.anyOf ?? []).slice(0, 1)].map(inner).reduce(merged, own);
}

function answerOf(root, operation) {
  const [status, response] = Object.entries(operation.responses).find(([code]) => code.startsWith('2'));
  const [media] = Object.values(response.content ?? {});
  const recorded = Object.entries(response).find(([key]) => key.endsWith(':example'))?.[1].response ?? media?.example;
  const body = media && JSON.parse(JSON.stringify(recorded ?? exampleOf(root, media.schema)));
  return { status: Number(status), body };
}

export async function answerExamples(root) {
  const routes = Object.entries(root.paths).map(([path, item]) => [
    new RegExp(`^${path.replace(/\{[^}]*\}/g, '[^/]+')}$`),
    item,
  ]);
  const faults = [];
  async function handler(request) {
    const { pathname, searchParams } = new URL(request.url);
    const operation = routes.find(([pattern]) => pattern.test(pathname))?.[1][request.method.toLowerCase()];
    expect(operation, `${request.method} ${pathname}`).toBeDefined();
    const query = (operation.parameters ?? []).filter((each) => each.in === 'query');
    const unknown = [...searchParams.keys()].filter((name) => !query.some((each) => each.name === name));
    const missing = query.filter(({ name, required }) => required && !searchParams.has(name));
    const { status, body } = answerOf(root, operation);
    faults.push(...unknown, ...missing);
    return body ? document(body, status) : new Response(null, { status });
  }
  const upstream = await serveFetch(Object.assign(handler, { isMock: true }));
  const { schema, data } = await gatewayFromDraft({ openapi: root, upstream });

  const on = (element, name) =>
    schema.getDirective(name) && element.astNode && getDirectiveValues(schema.getDirective(name), element.astNode);
  const memberOf = (element) => on(element, 'member')?.name ?? element.name;
  const isResource = (type) => isUnionType(type) || on(type, 'resource') || /(Connection|Edge)$/.test(type.name);
  const attributesOf = (type) =>
    Object.values(type.getFields()).filter((field) => !on(field, 'about') && !isResource(getNamedType(field.type)));

  function literalOf(type) {
    const inner = getNullableType(type);
    if (isListType(inner)) return `[${literalOf(inner.ofType)}]`;
    if (isInputObjectType(inner)) return `{ ${requiredOf(Object.values(inner.getFields()))} }`;
    return isEnumType(inner)
      ? inner.getValues()[0].name
      : ({ Boolean: 'true', String: '"text"', JSON: '{}' }[inner.name] ?? '1');
  }
  const requiredOf = (all) =>
    all
      .flatMap(({ name, type, astNode }) =>
        isNonNullType(type) || on({ astNode }, 'linkage') ? `${name}: ${literalOf(type)}` : [],
      )
      .join();

  /** What the example has, and no more, as a whole type may be too large for one query. */
  function selectionOf(type, value) {
    const named = getNamedType(type);
    if (isLeafType(named)) return '';
    if (named.name.endsWith('Connection')) return `{ nodes ${selectionOf(named.getFields().nodes.type, value)} }`;
    const all = [value].flat(9).filter(Boolean);
    if (isUnionType(named)) {
      const member = named.getTypes().find((each) => on(each, 'resource').type === all[0].type);
      return `{ ... on ${member} ${selectionOf(member, value)} }`;
    }
    const values = on(named, 'resource') ? all.map(({ id, attributes }) => ({ id, ...attributes })) : all;
    const fields = attributesOf(named).filter((field) => values.some((each) => memberOf(field) in each));
    return `{ __typename ${fields
      .map(
        (field) =>
          `${field.name} ${selectionOf(
            field.type,
            values.map((each) => each[memberOf(field)]),
          )}`,
      )
      .join(' ')} }`;
  }

  /** A result, under the upstream's names again. */
  function sentAs(type, value) {
    const named = getNamedType(type);
    if (Array.isArray(value) && isListType(getNullableType(type)))
      return value.map((each) => sentAs(getNullableType(type).ofType, each));
    if (value === null || isLeafType(named))
      return isEnumType(named) && value ? memberOf(named.getValue(value)) : value;
    if (named.name.endsWith('Connection')) return sentAs(named.getFields().nodes.type, value.nodes);
    const { __typename, ...values } = value;
    const fields = schema.getType(__typename).getFields();
    return Object.fromEntries(
      Object.entries(values).map(([name, each]) => [memberOf(fields[name]), sentAs(fields[name].type, each)]),
    );
  }

  function exampleFor(field) {
    const { method, path } = on(field, 'request');
    const item = routes.find(([pattern]) => pattern.test(`/${path}`))[1];
    return answerOf(root, item[method.toLowerCase()]).body;
  }
  const callOf = (field, example) => {
    const args = requiredOf(field.args);
    return `${field.name}${args && `(${args})`} ${selectionOf(field.type, isResource(getNamedType(field.type)) ? example?.data : example)}`;
  };
  let answered = 0;
  async function check(field, wrap, unwrap) {
    const example = exampleFor(field);
    const result = unwrap(await data(wrap(callOf(field, example))))[field.name];
    expect(faults, field.name).toEqual([]);
    const flat = ({ id, attributes }) => ({ id, ...attributes });
    const expected =
      example && isResource(getNamedType(field.type)) ? (example.data?.map?.(flat) ?? flat(example.data)) : example;
    if (expected && getNamedType(field.type).name !== 'ID')
      expect(sentAs(field.type, result), field.name).toMatchObject(expected);
    answered++;
  }

  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {}))
    await check(
      field,
      (call) => `mutation { ${call} }`,
      (all) => all,
    );
  const owners = new Set();
  for (const field of Object.values(schema.getQueryType().getFields())) {
    await check(
      field,
      (call) => `{ ${call} }`,
      (all) => all,
    );
    const owner = getNamedType(field.type);
    if (!on(owner, 'resource') || owners.has(owner)) continue;
    owners.add(owner);
    const opening = callOf(field, exampleFor(field)).replace(/ \{ __typename.*/, '');
    for (const inner of Object.values(owner.getFields()).filter((each) => on(each, 'request')))
      await check(
        inner,
        (call) => `{ ${opening} { ${call} } }`,
        (all) => all[field.name],
      );
  }
  return answered;
}
