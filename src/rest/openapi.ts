// Describes `/api` for openapi.json.

import { LIMITS } from '../domain/limits.js';
import { CLASSIC, hasOverall, namesOf, type Sport } from '../domain/sport/sport.js';

function object(properties: Record<string, object>, required = Object.keys(properties)): object {
  return { type: 'object', required, properties };
}

function list(items: object): object {
  return { type: 'array', items };
}

function json(description: string, schema: object): object {
  return { description, content: { 'application/json': { schema } } };
}

const id = { type: 'integer', minimum: 1 };
const name = { type: 'string', minLength: 1, maxLength: LIMITS.nameLength };
const message = object({ message: { type: 'string' } });

function operation(operationId: string, summary: string, status: number, response: object, body?: object): object {
  return {
    operationId,
    summary,
    tags: ['Plain routes'],
    parameters: ['If-Match', 'If-None-Match', 'Idempotency-Key'].map((header) => ({
      name: header,
      in: 'header',
      schema: { type: 'string' },
    })),
    ...(body && { requestBody: { required: true, ...json('Positions and skills may be in any letter case.', body) } }),
    responses: {
      [status]: json(summary, response),
      '4XX': json('The first fault.', message),
      default: json('What went wrong.', message),
    },
  };
}

export function apiPaths(sport: Sport): Readonly<Record<string, object>> {
  const { min, max, decimals } = sport.scale;
  const position = { type: 'string', enum: namesOf(sport.positions) };
  const skill = { type: 'string', enum: namesOf(sport.skills) };
  const value = { type: decimals > 0 ? 'number' : 'integer', minimum: min, maximum: max };

  const player = object({ id, name, position, playerSkills: list(object({ id, skill, value, playerId: id })) });
  const plain = { name, position, playerSkills: list(object({ skill, value })) };
  const more = sport.name !== CLASSIC && {
    otherPositions: list(position),
    cost: { type: ['number', 'null'], minimum: 0 },
  };
  const written = object({ ...plain, ...more }, ['name', 'position', ...(sport.allowUnrated ? [] : ['playerSkills'])]);
  const requirement = object({ position, mainSkill: skill, numberOfPlayers: { type: 'integer', minimum: 1 } }, [
    'position',
    ...(hasOverall(sport) ? [] : ['mainSkill']),
    'numberOfPlayers',
  ]);
  return {
    '/api/player': {
      get: operation('apiListPlayers', 'Every player, by id', 200, list(player)),
      post: operation('apiCreatePlayer', 'Create a player', 201, player, written),
    },
    '/api/player/{id}': {
      parameters: [{ name: 'id', in: 'path', required: true, schema: id }],
      get: operation('apiGetPlayer', 'One player', 200, player),
      put: operation('apiReplacePlayer', "Replace a player's name, position and skills", 200, player, written),
      delete: operation('apiDeletePlayer', 'Delete a player (admins only)', 200, message),
    },
    '/api/team/process': {
      post: operation('apiProcessTeam', 'Pick a team', 200, list(object(plain)), {
        oneOf: [list(requirement), requirement],
      }),
    },
  };
}
