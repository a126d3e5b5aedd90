// Describes Prisma's models for the store, and checks the conventions that undo, versions and backups depend on.

import type { DMMF } from '@prisma/generator-helper';

/** The type of a column's value in a row. Rows travel as JSON, so what JSON cannot hold exactly is a string. */
const JSON_TYPES: Readonly<Record<string, string>> = { Int: 'number', Float: 'number', Boolean: 'boolean' };
const VERSION_FIELDS = ['version', 'createdAt', 'updatedAt'];

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const tableOf = ({ dbName, name }: DMMF.Model): string => dbName ?? name;
const columnsOf = ({ fields }: DMMF.Model): DMMF.Field[] => fields.filter(({ kind }) => kind !== 'object');
const referencesOf = ({ fields }: DMMF.Model): DMMF.Field[] => fields.filter((each) => each.relationFromFields?.length);
const fieldIn = ({ fields }: DMMF.Model, name: string) => fields.find((field) => field.name === name);
const isDerived = ({ documentation = '' }: DMMF.Model | DMMF.Field): boolean => documentation.includes('@derived');
const isEntity = (model: DMMF.Model): boolean => Object(fieldIn(model, 'id')?.default).name === 'autoincrement';
const isVersioned = (model: DMMF.Model): boolean => isEntity(model) && fieldIn(model, 'version') !== undefined;

function indexesOf({ indexes }: DMMF.Datamodel, { name }: DMMF.Model, type?: DMMF.Index['type']): string[][] {
  return indexes
    .filter((index) => index.model === name && index.type === (type ?? index.type))
    .map(({ fields }) => fields.map((field) => field.name));
}

function describeTable(datamodel: DMMF.Datamodel, model: DMMF.Model) {
  const columns = columnsOf(model).map((field) => {
    const isIndexed = indexesOf(datamodel, model).some((index) => index.at(-1) === 'id' && index.at(-2) === field.name);
    return [field.name, { type: field.type, isNullable: !field.isRequired, isIndexed }] as const;
  });
  const references = referencesOf(model).map(({ name, type, relationName, relationFromFields: [key] = [] }) => {
    const parent = datamodel.models.find((each) => each.name === type) as DMMF.Model;
    const inverse = parent.fields.find((each) => each.relationName === relationName)?.name;
    return { field: name, key, table: tableOf(parent), inverse };
  });
  return {
    model: model.name,
    isEntity: isEntity(model),
    isVersioned: isVersioned(model),
    isDerived: isDerived(model),
    columns: Object.fromEntries(columns),
    references,
    uniqueKeys: indexesOf(datamodel, model, 'unique'),
  };
}

type Tables = Record<string, ReturnType<typeof describeTable>>;

export function describeTables(datamodel: DMMF.Datamodel): Tables {
  return Object.fromEntries(datamodel.models.map((model) => [tableOf(model), describeTable(datamodel, model)]));
}

export function tablesModule(tables: Tables): string {
  const rows = Object.entries(tables).map(([table, { columns }]) => {
    const fields = Object.entries(columns).map(
      ([name, { type, isNullable }]) => `${name}: ${JSON_TYPES[type] ?? 'string'}${isNullable ? ' | null' : ''}`,
    );
    return `  ${table}: { ${fields.join('; ')} };\n`;
  });
  return `// Generated from prisma/schema.prisma.

export interface Rows {\n${rows.join('')}}

export const MODELS = ${JSON.stringify(tables, null, 2)} as const;
`;
}

/** Each way in which the models break a convention, as a sentence that says how to fix it. */
export function problemsOf(datamodel: DMMF.Datamodel): string[] {
  return datamodel.models.flatMap((model) => [
    ...columnProblems(model),
    ...referenceProblems(datamodel, model),
    ...(isEntity(model) && !isDerived(model)
      ? [...entityProblems(datamodel, model), ...archiveProblems(datamodel, model)]
      : []),
  ]);
}

function* columnProblems(model: DMMF.Model): Generator<string> {
  if (!/^[a-z_]+$/.test(tableOf(model))) yield `${model.name} needs a @@map to a plural table name in snake case.`;
  if (!isDerived(model) && !fieldIn(model, 'id')?.isId)
    yield `${model.name} needs an "id" with @id, by which backups page.`;
  for (const field of columnsOf(model)) {
    const { name, dbName, kind, hasDefaultValue, isUpdatedAt } = field;
    const where = `${model.name}.${name}`;
    if ((dbName ?? name) !== snakeCase(name)) yield `${where} needs @map("${snakeCase(name)}").`;
    if (kind === 'enum') yield `${where} must be a String. Declare the enum in the SDL instead.`;
    if ((hasDefaultValue && name !== 'id') || isUpdatedAt)
      yield `The store writes every column, so ${where} cannot have @default or @updatedAt. Give its attribute an "absent" value.`;
    if (isDerived(field) && model.name !== 'Player')
      yield `${where} cannot be @derived, as only players are recomputed.`;
  }
  if (isDerived(model) && referencesOf(model)[0]?.type !== 'Player')
    yield `${model.name} cannot be @derived, as only players are recomputed.`;
}

function* referenceProblems({ models }: DMMF.Datamodel, model: DMMF.Model): Generator<string> {
  const parents = models.slice(0, models.indexOf(model)).filter(isVersioned);
  for (const { name, type, isRequired, relationOnDelete, relationToFields } of referencesOf(model)) {
    const where = `${model.name}.${name}`;
    if (!parents.some((parent) => parent.name === type))
      yield `${where} must refer to a model that has a version and is declared before ${model.name}.`;
    if (!isRequired)
      yield `${where} must be required, as a child is deleted with its parent. For an optional link, add a model like Membership.`;
    if (relationOnDelete !== 'Cascade' || relationToFields?.join() !== 'id')
      yield `${where} needs "references: [id], onDelete: Cascade".`;
    if (!isEntity(model) && !isDerived(model))
      yield `${model.name} needs "id Int @id @default(autoincrement())", or deleting its ${name} would lose it.`;
  }
  for (const { name, type, relationName, isList } of model.fields.filter(({ kind }) => kind === 'object')) {
    const isReference = (field: DMMF.Field): boolean => field.relationName === relationName;
    if (isList && !models.flatMap(referencesOf).some(isReference))
      yield `${model.name}.${name} needs a model of its own that joins it to ${type}, as Membership does.`;
  }
}

function* entityProblems(datamodel: DMMF.Datamodel, model: DMMF.Model): Generator<string> {
  const references = referencesOf(model);
  const stamps = VERSION_FIELDS.filter((name) => fieldIn(model, name));
  if (stamps.length < VERSION_FIELDS.length && (stamps.length > 0 || references.length === 0))
    yield `${model.name} needs all of ${VERSION_FIELDS.join(', ')}, or else none of them and a relation to its owner.`;
  const keys = references.flatMap(({ relationFromFields = [] }) => relationFromFields);
  for (const each of datamodel.models.filter(({ name }) => name === model.name || name === `Deleted${model.name}`))
    for (const key of keys.filter((key) => !indexesOf(datamodel, each).some(([first]) => first === key)))
      yield `${each.name} needs an @@index that starts with ${key}, or reading a parent's children would scan the table.`;
  for (const unique of indexesOf(datamodel, model, 'unique'))
    if (!keys.every((key) => unique.includes(key)))
      yield `The unique key [${unique}] of ${model.name} must include [${keys}], or restoring a parent could violate it.`;
}

/** Deleted rows move to an archive table, which must have room for all that is not derived. */
function* archiveProblems({ models }: DMMF.Datamodel, model: DMMF.Model): Generator<string> {
  const [name, table] = [`Deleted${model.name}`, `deleted_${tableOf(model)}`];
  const archive = models.find((each) => each.name === name && tableOf(each) === table);
  if (!archive) {
    yield `${model.name} needs a model ${name}, with @@map("${table}"), to keep its deleted rows.`;
    return;
  }
  const declare = ({ name, type, isRequired }: DMMF.Field): string => `${name} ${type}${isRequired ? '' : '?'}`;
  const needed = columnsOf(model)
    .filter((field) => field.name !== 'updatedAt' && !isDerived(field))
    .map(declare)
    .concat(isVersioned(model) ? `deletedAt String${referencesOf(model).length > 0 ? '?' : ''}` : []);
  const declared = archive.fields.map(declare);
  for (const field of needed) if (!declared.includes(field)) yield `${name} needs the field "${field}".`;
  for (const field of declared) if (!needed.includes(field)) yield `${name} must not have the field "${field}".`;
  if (isEntity(archive)) yield `${name} keeps the ids of ${model.name}, so it must not have autoincrement().`;
}
