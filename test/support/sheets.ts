import { expect } from 'vitest';
import { SPORT } from './api.js';
import { startServer } from './server.js';

/** A server, with short ways to import a sheet and to see the whole roster. */
export async function startImporting(variables) {
  const server = await startServer(variables);

  /** Each player as `name, positions, ratings`, and its cost and teams if it has any. */
  async function roster() {
    const { players } = await server.data(
      '{ players(first: 500) { nodes { name position otherPositions cost skills { skill value } teams { name } } } }',
    );
    return players.nodes.map(({ name, position, otherPositions, cost, skills, teams }) =>
      [
        name,
        [position, ...otherPositions].join('/').toLowerCase(),
        skills.map(({ skill, value }) => `${skill.toLowerCase()} ${value}`).join(', '),
        cost !== null && `costs ${cost}`,
        teams.length > 0 && `on ${teams.map((team) => team.name).join(' + ')}`,
      ]
        .filter(Boolean)
        .join('; '),
    );
  }
  const sport = async () => (await server.data(`{ sport { ${SPORT} } }`)).sport;

  /** Adopts a sheet, and checks that a second time changes nothing. Returns the first report. */
  async function adopt(sheet, more = '') {
    const { status, body } = await server.importCsv(sheet, `?adopt${more}`);
    expect({ status, message: body.message }).toEqual({ status: 200 });
    const state = [await server.everything(), await sport()];
    expect((await server.importCsv(sheet, `?adopt${more}`)).body).toMatchObject({
      created: 0,
      updated: 0,
      sport: null,
      errors: [],
    });
    expect([await server.everything(), await sport()]).toEqual(state);
    return body;
  }
  return { ...server, roster, sport, adopt };
}

export const lines = (...rows) => `${rows.join('\n')}\n`;
export const SQUAD = lines(
  'name,position,speed,team',
  'Ida Brandt,CB,90,Firsts',
  'Joao Reis,CB,70,Firsts',
  'Kit Moss,ST,80,Firsts',
);

/** The query parameters of one answer to a report's question. */
export const answerTo = ({ answers }, index = 0) => `&${new URLSearchParams(answers[index].parameters)}`;
