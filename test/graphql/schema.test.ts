import { graphql, isEnumType, isIntrospectionType, isSpecifiedScalarType } from 'graphql';
import { expect, test } from 'vitest';
import { Budget } from '../../src/graphql/budget.js';
import { createSchema, readTypeDefinitions } from '../../src/graphql/schema.js';
import { shippedSport } from '../../src/sports/shipped.js';

test('every type, field, argument and enum value is described', () => {
  const types = Object.values(createSchema(shippedSport('classic')).getTypeMap()).filter(
    (type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type),
  );
  const parts = types.flatMap((type) => {
    const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {});
    return [type, ...members, ...members.flatMap((member) => member.args ?? [])];
  });
  expect(parts.length).toBeGreaterThan(300);
  expect(parts.filter(({ description }) => !description).map(({ name }) => name)).toEqual([]);
});

test('a field that declares no permission is closed, even to an admin', async () => {
  const more = 'extend type Query { forgotten: Int, box: Box @requires(role: READER) } type Box { inside: Int }';
  const schema = createSchema(shippedSport('classic'), [...readTypeDefinitions(), more]);
  const { data, errors } = await graphql({
    schema,
    source: '{ forgotten box { inside } }',
    rootValue: { forgotten: 1, box: { inside: 2 } },
    contextValue: { caller: { id: 'admin', role: 'admin' }, budget: new Budget() },
  });
  expect(data).toEqual({ forgotten: null, box: { inside: null } });
  expect(errors.map(({ extensions }) => extensions.code)).toEqual(['FORBIDDEN', 'FORBIDDEN']);
});
