import pg from 'pg';
import { serve } from '../serve.js';

// The least that can be done: one prepared statement for each request, whose one value is the answer.

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });

const PLAYER = `p.id, p.name, p.position,
  (SELECT json_agg(s) FROM (SELECT skill, value FROM skills WHERE player_id = p.id) s) AS skills`;
const ROWS = {
  a: `SELECT ${PLAYER} FROM players p WHERE id = $1`,
  b: `SELECT ${PLAYER} FROM players p WHERE position = $1 ORDER BY name_key, id LIMIT 50`,
  c: `SELECT t.id, t.name, (
        SELECT json_agg(m) FROM (
          SELECT number, (SELECT to_json(one) FROM (SELECT ${PLAYER} FROM players p WHERE id = player_id) one) AS player
          FROM memberships WHERE team_id = t.id) m) AS memberships
      FROM (SELECT * FROM teams ORDER BY id LIMIT 10 OFFSET $1) t`,
};

serve(async (request, response) => {
  const [, name, value] = request.url.split('/');
  const { rows } = await pool.query({
    name,
    text: `SELECT json_agg(r)::text AS json FROM (${ROWS[name]}) r`,
    values: [value],
  });
  response.writeHead(200, { 'content-type': 'application/json' }).end(rows[0].json);
});
