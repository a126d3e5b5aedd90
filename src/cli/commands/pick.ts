// `teamsheet pick`: turns its arguments into a `selectTeam` query, and prints the team.

import { findFormation, type Pin } from '../../domain/selection/request.js';
import { findWord } from '../../domain/sport/names.js';
import { namesOf, type Sport } from '../../domain/sport/sport.js';
import { operationRunner, type RunOperation, runInTransaction } from '../../graphql/built-in-operations.js';
import { findAllIds, findIds, type Named, type PoolOptions, parsePlaces, poolInput } from '../lookup.js';
import { asChat, asTable, SHEET_FIELDS, type TeamSheet } from '../team-sheet.js';
import { printNotices } from '../text.js';
import { withContext } from '../with-context.js';

const SELECT = `query ($input: SelectionInput!, $first: Int!, $bench: Int!) {
  selectTeam(input: $input) {
    ${SHEET_FIELDS} notices bench(first: $bench) { id name overall } alternatives(first: $first) { ${SHEET_FIELDS} }
  }
}`;
const SAVE = 'mutation ($team: CreateTeamInput!) { createTeam(input: $team) { id name } }';

interface PickOptions extends PoolOptions {
  readonly optimal?: boolean;
  readonly save?: string;
  readonly kind?: string;
  readonly require?: readonly string[];
  readonly pin?: readonly string[];
  readonly bench?: number;
  readonly budget?: number;
  readonly maxPerTeam?: number;
  readonly quota?: readonly string[];
  readonly alternatives?: number;
  readonly json?: boolean;
  readonly chat?: boolean;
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

/** Parses `Ana=defender`, or `Ana,Bo=defender`. */
async function parsePins(text: string, run: RunOperation, { positions }: Sport): Promise<Pin[]> {
  const [, players, word] = /^(.+)=(.+)$/.exec(text) ?? [];
  if (!players || !word) throw new Error(`Write a pin as PLAYER=POSITION, not as "${text}".`);
  const position = findWord(positions, word.trim())?.name.toUpperCase();
  if (!position)
    throw new Error(`The pin "${text}" names no position. A position is one of ${namesOf(positions).join(', ')}.`);
  return (await findIds(run, 'player', players)).map((player) => ({ player, position }));
}

/** A pick has a `place` only in a formation that has them, so that scripts get the data that they always have. */
function asJson(data: object): string {
  return JSON.stringify(data, (key, value: unknown) => (key === 'place' ? (value ?? undefined) : value), 2);
}

export function pick(words: readonly string[], options: PickOptions): Promise<void> {
  const { optimal, save, kind, json, ...more } = options;
  if (kind !== undefined && save === undefined)
    throw new Error('--kind says what to save the team as, so it needs --save.');
  const { budget, maxPerTeam, quota = [], pin = [], alternatives = 0, bench } = more;
  return withContext({ mustExist: true, onlyReads: save === undefined }, async (context) => {
    const { sport } = await context.store.sport.current();
    const run = operationRunner(context);
    const places = parsePlaces(words, sport);
    const required = await findAllIds(run, 'player', options.require);
    const pinned = (await Promise.all(pin.map((text) => parsePins(text, run, sport)))).flat();
    const input = {
      ...places,
      ...(await poolInput(run, options, [...required, ...pinned.map(({ player }) => player)])),
      strategy: optimal ? 'OPTIMAL' : 'IN_ORDER',
      require: required,
      pinned,
      quotas: await Promise.all(quota.map((text) => parseQuota(text, run, sport))),
      budget,
      maxPerTeam,
    };
    const variables = { input, first: alternatives, bench: bench ?? 0 };
    const select = async (run: RunOperation) => {
      const { selectTeam } = await run<{ selectTeam: TeamSheet & { notices: string[] } }>(SELECT, variables);
      if (save === undefined) return { selectTeam };
      const team = { name: save, kind: (kind ?? 'lineup').toUpperCase(), selection: { ...input, bench } };
      const { createTeam: saved } = await run<{ createTeam: Named }>(SAVE, { team });
      return { selectTeam, saved };
    };
    // One transaction ensures that the printed team is the saved one.
    const { selectTeam, saved } = await (save === undefined ? select(run) : runInTransaction(context, select));
    const { notices, ...answer } = selectTeam;
    const sheet = bench === undefined ? { ...answer, bench } : answer;

    printNotices(notices);
    if (json) return console.log(asJson({ ...sheet, saved }));
    // Scripts may parse the table, so it stays the output for plain requirements with only --optimal and --save.
    const formation = findFormation(sport, places.formation ?? '');
    console.log(formation || Object.keys(more).length > 0 ? asChat(sheet, sport, formation) : asTable(sheet));
    if (saved) console.log(`Saved as team ${saved.id}, "${saved.name}".`);
  });
}
