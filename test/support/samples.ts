import { getNamedType, getNullableType, isEnumType, isInputObjectType, isListType } from 'graphql';

const SCALARS = {
  String: ['Ana', 'Bo'],
  Int: [1, 2],
  Float: [1.25, 2.5],
  Boolean: [false, true],
  DateTime: ['2026-05-01T18:30:00.000Z', '2026-05-08T09:15:30.250Z'],
};

/** Two values of an input type as JSON:API spells them, the lesser first. A list takes other enum values than a single field does. */
export function valuesOf(type, skip = 0) {
  const named = getNamedType(type);
  if (isListType(getNullableType(type))) return valuesOf(named, 2).map((value) => [value]);
  if (isEnumType(named))
    return named
      .getValues()
      .map(({ name }) => name.toLowerCase())
      .sort()
      .slice(skip, skip + 2);
  if (!isInputObjectType(named)) return SCALARS[named.name];
  const members = Object.values(named.getFields());
  return [0, 1].map((index) =>
    Object.fromEntries(members.map((member) => [member.name, valuesOf(member.type)[index]])),
  );
}
