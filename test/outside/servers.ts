// Four JSON:API servers that others wrote, each with an empty library of authors and books.

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { ZenStackClient } from '@zenstackhq/orm';
import { SqlJsDialect } from '@zenstackhq/orm/dialects/sql.js';
import { RestApiHandler } from '@zenstackhq/server/api';
import express from 'express';
import fortune from 'fortune';
import fortuneHttp from 'fortune-http';
import fortuneJsonApi from 'fortune-json-api';
import jsonApiServer from 'jsonapi-server';
import knex from 'knex';
import { Application, JsonApiErrors, jsonApiExpress, KnexProcessor, Resource } from 'kurier';
import initSqlJs from 'sql.js';
import { onTestFinished, vi } from 'vitest';

/** `listenerAt` is given the server's URL, which they put in their links. */
async function serve(listenerAt) {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  const listener = listenerAt(url);
  server.on('request', (request, response) => {
    // The check of every document that this process sends is for our own servers.
    delete response.writeHead;
    listener(request, response);
  });
  return url;
}

export async function zenStack() {
  const generate = 'generate --no-version-check --silent --schema library.zmodel --output generated'.split(' ');
  // Its generator wants one function of Node 22.
  const groupBy =
    'Object.groupBy ??= (all, keyOf) => all.reduce((groups, each) => ((groups[keyOf(each)] ??= []).push(each), groups), {})';
  execFileSync(
    process.execPath,
    ['--import', `data:text/javascript,${encodeURIComponent(groupBy)}`, 'node_modules/.bin/zen', ...generate],
    {
      cwd: import.meta.dirname,
      env: { ...process.env, DO_NOT_TRACK: '1' },
    },
  );
  const { schema } = await import('./generated/schema.js');
  const client = new ZenStackClient(schema, {
    dialect: new SqlJsDialect({ sqlJs: new (await initSqlJs()).Database() }),
  });
  await client.$pushSchema();
  const url = await serve((origin) => {
    const handler = new RestApiHandler({ schema, endpoint: `${origin}/api` });
    return async (request, response) => {
      const { pathname, searchParams } = new URL(request.url, origin);
      const text = Buffer.concat(await request.toArray()).toString();
      const { status, body } = await handler.handleRequest({
        client,
        method: request.method,
        path: pathname.slice('/api'.length),
        query: Object.fromEntries(searchParams),
        requestBody: text ? JSON.parse(text) : undefined,
      });
      response.writeHead(status, { 'content-type': 'application/vnd.api+json' }).end(JSON.stringify(body));
    };
  });
  return `${url}/api`;
}

export function fortuneJs() {
  const store = fortune(
    {
      author: { name: String, books: [Array('book'), 'author'] },
      book: { title: String, pageCount: Number, author: ['author', 'books'] },
    },
    {
      hooks: {
        book: [
          (_context, record, update) => {
            if (record.title.length > 100) throw new fortune.errors.UnprocessableError('The title is too long.');
            return update ?? record;
          },
        ],
      },
    },
  );
  const listener = fortuneHttp(store, { serializers: [[fortuneJsonApi, {}]] });
  return serve(() => (request, response) => listener(request, response).catch(() => {}));
}

/** It is one server for the whole process, so one test can have it. */
export async function holidayExtras() {
  const { Joi, MemoryHandler } = jsonApiServer;
  const url = await serve((origin) => {
    const router = jsonApiServer.getExpressServer();
    jsonApiServer.setConfig({
      router,
      base: 'rest',
      graphiql: false,
      protocol: 'http',
      hostname: '127.0.0.1',
      port: new URL(origin).port,
    });
    const define = (resource, attributes) =>
      jsonApiServer.define({ resource, handlers: new MemoryHandler(), attributes, examples: [] });
    define('authors', { name: Joi.string(), books: Joi.belongsToMany({ resource: 'books', as: 'author' }) });
    define('books', { title: Joi.string().max(100), pageCount: Joi.number(), author: Joi.one('authors') });
    jsonApiServer.start();
    return router;
  });
  return `${url}/rest`;
}

export async function kurier() {
  // It prints each request that it answers with 500.
  const errors = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => errors.mockRestore());
  class Author extends Resource {
    static schema = {
      attributes: { name: String },
      relationships: { books: { type: () => Book, hasMany: true, foreignKeyName: 'author_id' } },
    };
  }
  class Book extends Resource {
    static schema = {
      attributes: { title: String, pageCount: Number },
      relationships: { author: { type: () => Author, belongsTo: true, foreignKeyName: 'author_id' } },
    };
  }
  class BookProcessor extends KnexProcessor {
    static resourceClass = Book;
    add(operation) {
      if (operation.data.attributes.title.length > 100) throw JsonApiErrors.BadRequest('The title is too long.');
      return super.add(operation);
    }
  }
  // With one connection, temporary tables serve as an empty database.
  const connection = process.env.TEST_DATABASE_URL ?? 'postgresql://postgres@127.0.0.1:5432/postgres';
  const database = knex({ client: 'pg', connection, pool: { min: 1, max: 1 }, log: { warn() {} } });
  onTestFinished(() => database.destroy());
  await database.raw(`CREATE TEMPORARY TABLE authors (id SERIAL PRIMARY KEY, name TEXT);
    CREATE TEMPORARY TABLE books (id SERIAL PRIMARY KEY, title TEXT, page_count INTEGER, author_id INTEGER)`);
  const application = new Application({
    namespace: 'api',
    types: [Author, Book],
    processors: [BookProcessor],
    services: { knex: database },
  });
  return `${await serve(() => express().use(jsonApiExpress(application), () => {}))}/api`;
}
