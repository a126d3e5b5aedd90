import { ZenStackClient } from '@zenstackhq/orm';
import { PostgresDialect } from '@zenstackhq/orm/dialects/postgres';
import { RestApiHandler } from '@zenstackhq/server/api';
import pg from 'pg';
import { serve } from '../serve.js';
import { schema } from './generated/schema.ts';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });
const client = new ZenStackClient(schema, { dialect: new PostgresDialect({ pool }) });
const handler = new RestApiHandler({ schema, endpoint: 'http://127.0.0.1' });

// The handler is called directly and without access policies, so that it pays for no framework.
serve(async (request, response) => {
  const { pathname: path, searchParams } = new URL(request.url, 'http://127.0.0.1');
  const { status, body } = await handler.handleRequest({
    client,
    method: 'GET',
    path,
    query: Object.fromEntries(searchParams),
  });
  response.writeHead(status, { 'content-type': 'application/vnd.api+json' }).end(JSON.stringify(body));
});
