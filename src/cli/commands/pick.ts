// `teamsheet pick`: turns its arguments into a `selectTeam` query, and prints the team.

import { findFormation, parseRequirement } from '../../domain/selection/request.js';
import { findWord } from '../../domain/sport/names.js';
import type { Sport } from '../../domain/sport/sport.js';
import {
  operationRunner,
  type RunOperation,
  requirementVariables,
  runInTransaction,
} from '../../graphql/built-in-operations.js';
import { canonicalName, findAllIds, findIds, type Named, type PoolOptions, poolInput } from '../lookup.js';
import { asChat, asTable, SHEET_FIELDS, type TeamSheet } from '../team-sheet.js';
import { withStore } from '../with-store.js';

const SELECT = `query ($input: SelectionInput!, $first: Int!) {
  selectTeam(input: $input) { ${SHEET_FIELDS} alternatives(first: $first) { ${SHEET_FIELDS} } }
}`;
const SAVE =
  'mutation ($name: String!, $input: SelectionInput!) { createTeam(input: { name: $name, selection: $input }) { id name } }';

interface PickOptions extends PoolOptions {
  readonly optimal?: boolean;
  readonly save?: string;
  readonly require?: readonly string[];
  readonly budget?: number;
  readonly maxPerTeam?: number;
  readonly quota?: readonly string[];
  readonly alternatives?: number;
  readonly json?: boolean;
  readonly chat?: boolean;
}

/** A single argument is a formation if the sport has one of that name, or if it looks like `4-4-2`. */
function parsePlaces(words: readonly string[], sport: Sport): object {
  const [word = ''] = words;
  if (words.length === 1 && (findFormation(sport, word) || /^\d[^:]*$/.test(word))) return { formation: word };
  const requirements = words
    .flatMap((each) => each.split(','))
    .map((text) => {
      const [position = '', ...rest] = text.split(':');
      const skill = rest.length === 2 ? rest.splice(0, 1).map((each) => canonicalName(sport.skills, each)) : [];
      return parseRequirement([canonicalName(sport.positions, position), ...skill, ...rest].join(':'), sport);
    });
  return { requirements: requirementVariables(requirements) };
}

/** Parses `Reserves=2-4`, `defender=1-` or `Guests=-2`. */
async function parseQuota(text: string, run: RunOperation, sport: Sport): Promise<object> {
  const [, whom = '', min, dash, max] = /^(.+)=(\d+)?(-)?(\d+)?$/.exec(text) ?? [];
  if ((min ?? max) === undefined)
    throw new Error(`Write a quota as TEAM=MIN-MAX or POSITION=MIN-MAX, not as "${text}".`);
  const position = findWord(sport.positions, whom)?.name.toUpperCase();
  const among = position ? { position: { eq: position } } : { teams: { in: await findIds(run, 'team', whom) } };
  const upper = dash ? max : min;
  return { among, min: min && Number(min), max: upper && Number(upper) };
}

export function pick(words: readonly string[], options: PickOptions): Promise<void> {
  const { optimal, save, json, ...more } = options;
  const { budget, maxPerTeam, quota = [], alternatives = 0 } = more;
  return withStore({ mustExist: true, onlyReads: save === undefined }, async (context) => {
    const { sport } = await context.store.sport.current();
    const run = operationRunner(context);
    const places = parsePlaces(words, sport);
    const required = await findAllIds(run, 'player', options.require);
    const input = {
      ...places,
      ...(await poolInput(run, options, required)),
      strategy: optimal ? 'OPTIMAL' : 'IN_ORDER',
      require: required,
      quotas: await Promise.all(quota.map((text) => parseQuota(text, run, sport))),
      budget,
      maxPerTeam,
    };
    const select = async (run: RunOperation) => ({
      sheet: (await run<{ selectTeam: TeamSheet }>(SELECT, { input, first: alternatives })).selectTeam,
      saved:
        save === undefined ? undefined : (await run<{ createTeam: Named }>(SAVE, { input, name: save })).createTeam,
    });
    // One transaction ensures that the printed team is the saved one.
    const { sheet, saved } = await (save === undefined ? select(run) : runInTransaction(context, select));

    if (json) return console.log(JSON.stringify({ ...sheet, saved }, null, 2));
    // Scripts may parse the table, so it stays the output for plain requirements with only --optimal and --save.
    console.log('formation' in places || Object.keys(more).length > 0 ? asChat(sheet, sport) : asTable(sheet));
    if (saved) console.log(`Saved as team ${saved.id}, "${saved.name}".`);
  });
}
