import { json } from 'node:stream/consumers';
import pg from 'pg';
import { playerRow } from '../player-row.js';
import { serve } from '../serve.js';

// The least that can be done: one prepared statement for each request, whose one value is the answer.

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });

const PLAYER = `p.id, p.name, p.position,
  (SELECT json_agg(s) FROM (SELECT skill, value FROM skills WHERE player_id = p.id) s) AS skills`;
const ROWS = {
  a: `SELECT ${PLAYER} FROM players p WHERE id = $1`,
  b: `SELECT ${PLAYER} FROM players p WHERE position = $1 ORDER BY name_key, id LIMIT 50 OFFSET $2`,
  c: `SELECT t.id, t.name, (
        SELECT json_agg(m) FROM (
          SELECT number, (SELECT to_json(one) FROM (SELECT ${PLAYER} FROM players p WHERE id = player_id) one) AS player
          FROM memberships WHERE team_id = t.id) m) AS memberships
      FROM (SELECT * FROM teams ORDER BY id LIMIT 10 OFFSET $1) t`,
};

const CREATE = `
  WITH p AS (
    INSERT INTO players (name, name_key, position, skill_list, best, overall, version, created_at, updated_at, available)
    VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, TRUE) RETURNING id, name, position),
  s AS (
    INSERT INTO skills (player_id, position, skill, value, place, available)
    SELECT p.id, p.position, skill, value, place - 1, TRUE
    FROM p, unnest($10::text[], $11::float8[]) WITH ORDINALITY given (skill, value, place) RETURNING skill, value)
  SELECT json_build_object('id', id, 'name', name, 'position', position, 'skills', (SELECT json_agg(s) FROM s))::text AS json FROM p`;

/** @param {import('node:http').IncomingMessage} request */
async function statementFor(request) {
  if (request.method === 'GET') {
    const [, name, ...values] = request.url.split('/');
    return { name, text: `SELECT json_agg(r)::text AS json FROM (${ROWS[name]}) r`, values };
  }
  const { name, position, playerSkills: skills } = await json(request);
  const row = Object.values(playerRow(name, position, skills));
  return {
    name: 'create',
    text: CREATE,
    values: [...row, skills.map(({ skill }) => skill), skills.map(({ value }) => value)],
  };
}

serve(async (request, response) => {
  const { rows } = await pool.query(await statementFor(request));
  response.writeHead(200, { 'content-type': 'application/json' }).end(rows[0].json);
});
