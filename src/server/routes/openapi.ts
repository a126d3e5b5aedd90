// Describes the routes other than JSON:API's, for openapi.json.

import { LIMITS } from '../../domain/limits.js';
import { CLASSIC, hasOverall, namesOf, type Sport } from '../../domain/sport/sport.js';
import { REPEATS } from '../../import/4-plan/choices.js';
import { header, query } from '../../jsonapi/openapi/parameters.js';
import { list, object, type Schema, TEXT } from '../../jsonapi/openapi/values.js';

const FLAG = { type: 'boolean' };
const OPEN = { type: 'object', additionalProperties: true };
const COUNTS = [
  ...'created updated unchanged invalidRows goalkeepersSkipped missingCount similarCount'.split(' '),
  ...'teamsCreated membershipsAdded membershipsRemoved numbersChanged'.split(' '),
];
const LISTS = [
  ...'errors questions columns positions createdPlayers updatedPlayers renamed'.split(' '),
  ...'missing similar moved joined left renumbered'.split(' '),
];
const TEXT_LISTS = ['notices', 'advice', 'ignoredColumns'];

/** An object whose members are all required. */
function requiredObject(properties: Readonly<Record<string, Schema>>): Schema {
  return object(properties, Object.keys(properties));
}

function content(description: string, schema: Schema, mediaType = 'application/json'): object {
  return { description, content: { [mediaType]: { schema } } };
}

function apiOperation(operationId: string, summary: string, status: number, response: Schema, body?: Schema): object {
  const error = requiredObject({ message: TEXT });
  return {
    operationId,
    summary,
    tags: ['Plain routes'],
    parameters: ['If-Match', 'If-None-Match', 'Idempotency-Key'].map((name) => header(name)),
    ...(body && {
      requestBody: { required: true, ...content('Positions and skills may be in any letter case.', body) },
    }),
    responses: {
      [status]: content(summary, response),
      '4XX': content('The first fault.', error),
      default: content('What went wrong.', error),
    },
  };
}

export function apiPaths(sport: Sport): object {
  const { min, max, decimals } = sport.scale;
  const id = { type: 'integer', minimum: 1 };
  const name = { type: 'string', minLength: 1, maxLength: LIMITS.nameLength };
  const position = { type: 'string', enum: namesOf(sport.positions) };
  const skill = { type: 'string', enum: namesOf(sport.skills) };
  const value = { type: decimals > 0 ? 'number' : 'integer', minimum: min, maximum: max };

  const player = requiredObject({
    id,
    name,
    position,
    playerSkills: list(requiredObject({ id, skill, value, playerId: id })),
  });
  const plain = { name, position, playerSkills: list(requiredObject({ skill, value })) };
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
      get: apiOperation('apiListPlayers', 'Every player, by id', 200, list(player)),
      post: apiOperation('apiCreatePlayer', 'Create a player', 201, player, written),
    },
    '/api/player/{id}': {
      parameters: [{ name: 'id', in: 'path', required: true, schema: id }],
      get: apiOperation('apiGetPlayer', 'One player', 200, player),
      put: apiOperation('apiReplacePlayer', "Replace a player's name, position and skills", 200, player, written),
      delete: apiOperation('apiDeletePlayer', 'Delete a player (admins only)', 200, requiredObject({ message: TEXT })),
    },
    '/api/team/process': {
      post: apiOperation('apiProcessTeam', 'Pick a team', 200, list(requiredObject(plain)), {
        oneOf: [list(requirement), requirement],
      }),
    },
  };
}

function operation(operationId: string, summary: string, success: object, more: object = {}): object {
  const error = content('What went wrong.', { ...OPEN, ...requiredObject({ message: TEXT }) });
  return {
    operationId,
    summary,
    tags: ['Sheets and status'],
    responses: { 200: success, '4XX': error, default: error },
    ...more,
  };
}

const report = requiredObject({
  stored: FLAG,
  plan: TEXT,
  matchedBy: { enum: ['id', 'name'] },
  recognisedAs: { enum: ['export', 'remembered', null] },
  sport: { ...OPEN, type: ['object', 'null'] },
  ...Object.fromEntries(COUNTS.map((name) => [name, { type: 'integer' }])),
  ...Object.fromEntries(LISTS.map((name) => [name, list(OPEN)])),
  ...Object.fromEntries(TEXT_LISTS.map((name) => [name, list(TEXT)])),
});
const status = content('Its status.', object({ status: TEXT, message: TEXT }, ['status']));

export const SERVER_PATHS = {
  '/import/players': {
    post: operation('importPlayers', 'Import a sheet', content('The report.', report), {
      parameters: [
        query('adopt', 'Take the sheet as it is, and fit the sport to it.', FLAG),
        query('dry-run', 'Only report what would happen.', FLAG),
        query('skip-invalid', 'Import the good rows even if others are bad.', FLAG),
        query('ignore-ids', "Do not read the sheet's ids.", FLAG),
        query('rename', 'Trust the ids, even where most names differ.', FLAG),
        query('match', 'How a row finds its player.', { enum: ['id', 'name'] }),
        query('map', 'What a column holds, as COLUMN=FIELD.', list(TEXT)),
        query('position', 'What a position word means, as WORD=POSITION.', list(TEXT)),
        query('confirm', 'The kind of a question whose reading is right as it is.', list(TEXT)),
        query('value', 'What a word in a rating is worth, as WORD=NUMBER.', list(TEXT)),
        query('scale', 'The scale of the ratings, as MIN-MAX.'),
        query('sport', 'The shipped sport that a new roster starts from.'),
        query('same', 'A new name that is a stored player, as NEW NAME=OLD NAME.', list(TEXT)),
        query('keep-name', 'A line whose player keeps the stored name.', list(TEXT)),
        query('new', 'A line that adds a player, whatever its name.', list(TEXT)),
        query('skip', 'A line to leave out.', list(TEXT)),
        query('repeats', 'Which row counts where a name is on several.', { enum: REPEATS }),
        query('team', 'A squad that every row joins, with its shirt number.'),
        query('sync-teams', 'Make each team that the sheet names hold just its rows.', FLAG),
        query('expect', "A dry run's plan. If the import would do anything else, it answers 409."),
        query('sheet', "A workbook's sheet, by name or number."),
        query('encoding', "The file's encoding."),
      ],
      requestBody: {
        required: true,
        content: { 'text/csv': { schema: TEXT }, 'application/octet-stream': { schema: {} } },
      },
    }),
  },
  '/export/players.csv': {
    get: operation('exportPlayers', 'Export every player', content('The sheet.', TEXT, 'text/csv'), {
      parameters: [query('teams', "Add a column with each player's teams.", FLAG)],
    }),
  },
  '/health': { get: operation('health', 'Whether the process answers', status) },
  '/ready': { get: operation('ready', 'Whether the database does', status) },
  '/metrics': {
    get: operation('metrics', 'Prometheus metrics (admins only)', content('The metrics.', TEXT, 'text/plain')),
  },
};
