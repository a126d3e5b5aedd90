import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';

const schemaFile = process.env.JSONAPI_SCHEMA;
const validate = schemaFile && addFormats(new Ajv()).compile(JSON.parse(readFileSync(schemaFile, 'utf8')));

const keyOf = ({ type, id }) => `${type} ${id}`;
const linkageOf = (resource) => Object.values(resource.relationships ?? {}).flatMap(({ data }) => data ?? []);

/** What must hold for every JSON:API response. `url` is the request's. */
export function checkDocument(document, url, status) {
  const { 'atomic:results': results, ...rest } = document;
  if (results) {
    for (const { data } of results) if (data) checkDocument({ ...rest, data }, url, status);
    return;
  }
  if (validate && !validate(document)) throw new Error(`${url}: ${JSON.stringify(validate.errors.slice(0, 3))}`);
  expect('errors' in document, url).toBe(status >= 400);
  for (const error of document.errors ?? [])
    expect(error, url).toMatchObject({ status: expect.any(String), detail: expect.any(String) });

  const primary = [document.data ?? []].flat();
  const resources = [...(url.includes('/relationships/') ? [] : primary), ...(document.included ?? [])];
  const byKey = new Map(resources.map((resource) => [keyOf(resource), resource]));
  expect(byKey.size, `${url} has a resource twice`).toBe(resources.length);
  const strays = [...primary, ...resources, ...resources.flatMap(linkageOf)].filter(({ id }) => typeof id !== 'string');
  expect(strays, `${url} has ids that are not strings`).toEqual([]);

  if (/[?&]fields/.test(url)) return; // a sparse fieldset may leave linkage out
  const reached = new Set(primary.map(keyOf));
  for (const key of reached) for (const identifier of linkageOf(byKey.get(key) ?? {})) reached.add(keyOf(identifier));
  expect(
    [...byKey.keys()].filter((key) => !reached.has(key)),
    `${url} lacks full linkage`,
  ).toEqual([]);
}
