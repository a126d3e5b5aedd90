import { pino } from 'pino';
import { Pool } from 'undici';
import { serveLogged } from '../serve-logged.js';

// The least that can be done: the upstream's bytes are passed on without being parsed.

const TYPE = 'application/vnd.api+json';
const pool = new Pool(process.env.UPSTREAM_URL);

serveLogged(pino, async ({ url, headers: { authorization } }, response) => {
  const { statusCode, body } = await pool.request({
    method: 'GET',
    path: url,
    headers: { accept: TYPE, authorization },
  });
  const bytes = await body.bytes();
  response.writeHead(statusCode, { 'content-type': TYPE, 'content-length': bytes.length }).end(bytes);
});
