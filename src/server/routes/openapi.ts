// The routes for sheets and for monitoring, as OpenAPI paths.

const TEXT = { type: 'string' };
const FLAG = { type: 'boolean' };
const OPEN = { type: 'object', additionalProperties: true };
const COUNTS = 'created updated unchanged invalidRows goalkeepersSkipped teamsCreated membershipsAdded'.split(' ');
const LISTS = 'errors columns positions createdPlayers updatedPlayers renamed'.split(' ');
const TEXT_LISTS = ['notices', 'advice', 'ignoredColumns'];

function response(description: string, schema: object, mediaType = 'application/json'): object {
  return { description, content: { [mediaType]: { schema } } };
}

function query(parameters: Readonly<Record<string, readonly [schema: object, description: string]>>): object[] {
  return Object.entries(parameters).map(([name, [schema, description]]) => ({
    name,
    in: 'query',
    description,
    schema,
  }));
}

function operation(operationId: string, summary: string, success: object, more: object = {}): object {
  const error = response('What went wrong.', { ...OPEN, required: ['message'], properties: { message: TEXT } });
  return {
    operationId,
    summary,
    tags: ['Sheets and status'],
    responses: { 200: success, '4XX': error, default: error },
    ...more,
  };
}

const report = {
  stored: FLAG,
  sport: { ...OPEN, type: ['object', 'null'] },
  ...Object.fromEntries(COUNTS.map((name) => [name, { type: 'integer' }])),
  ...Object.fromEntries(LISTS.map((name) => [name, { type: 'array', items: OPEN }])),
  ...Object.fromEntries(TEXT_LISTS.map((name) => [name, { type: 'array', items: TEXT }])),
};
const status = response('Its status.', {
  type: 'object',
  required: ['status'],
  properties: { status: TEXT, message: TEXT },
});

export const SERVER_PATHS: Readonly<Record<string, object>> = {
  '/import/players': {
    post: operation(
      'importPlayers',
      'Import a sheet',
      response('The report.', { type: 'object', required: Object.keys(report), properties: report }),
      {
        parameters: query({
          adopt: [FLAG, 'Take the sheet as it is, and fit the sport to it.'],
          'dry-run': [FLAG, 'Only report what would happen.'],
          'skip-invalid': [FLAG, 'Import the good rows even if others are bad.'],
          'ignore-ids': [FLAG, "Do not read the sheet's ids."],
          rename: [FLAG, 'Trust the ids, even where most names differ.'],
          match: [{ enum: ['id', 'name'] }, 'How a row finds its player.'],
          map: [{ type: 'array', items: TEXT }, 'What a column holds, as COLUMN=FIELD.'],
          position: [{ type: 'array', items: TEXT }, 'What a position word means, as WORD=POSITION.'],
          sheet: [TEXT, "A workbook's sheet, by name or number."],
          encoding: [TEXT, "The file's encoding."],
        }),
        requestBody: {
          required: true,
          content: { 'text/csv': { schema: TEXT }, 'application/octet-stream': { schema: {} } },
        },
      },
    ),
  },
  '/export/players.csv': {
    get: operation('exportPlayers', 'Export every player', response('The sheet.', TEXT, 'text/csv'), {
      parameters: query({ teams: [FLAG, "Add a column with each player's teams."] }),
    }),
  },
  '/health': { get: operation('health', 'Whether the process answers', status) },
  '/ready': { get: operation('ready', 'Whether the database does', status) },
  '/metrics': {
    get: operation('metrics', 'Prometheus metrics (admins only)', response('The metrics.', TEXT, 'text/plain')),
  },
};
