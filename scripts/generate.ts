// Writes what is derived from the SDL: the schema as one file, and the client's types.

import { mkdirSync, writeFileSync } from 'node:fs';
import { buildSchema, printSchema } from 'graphql';
import { readTypeDefinitions } from '../src/graphql/schema.js';
import { describeSchema } from '../src/jsonapi/model/describe.js';
import { clientTypes } from './client-types.js';

const schema = buildSchema(readTypeDefinitions().join('\n'));

mkdirSync('dist', { recursive: true });
writeFileSync('dist/schema.graphql', `${printSchema(schema)}\n`);

mkdirSync('src/client/generated', { recursive: true });
writeFileSync('src/client/generated/resources.ts', clientTypes(describeSchema(schema)));
