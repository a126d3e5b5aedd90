// The actions of `/api/player`.

import {
  ATTRIBUTE_NAMES,
  type AttributeName,
  OPTIONAL_ATTRIBUTES,
  PLAYER_ATTRIBUTES,
  type PlayerAttributes,
  readAttributes,
} from '../domain/attributes.js';
import { checked, isObject } from '../domain/checker.js';
import { invalidInput, invalidValue, notFound } from '../domain/errors.js';
import { readSkills } from '../domain/player-input.js';
import { CLASSIC, type Sport } from '../domain/sport/sport.js';
import { allPlayers } from '../graphql/built-in-operations.js';
import type { Action } from './action.js';

const LISTED = 'id name position skills { id skill value }';
const PLAYER = `${LISTED} version`;
const SHOW = `query ($id: ID!) { player(id: $id) { ${PLAYER} } }`;
const VERSION = 'query ($id: ID!) { player(id: $id) { version } }';
const CREATE = `mutation ($input: CreatePlayerInput!) { player: createPlayer(input: $input) { ${PLAYER} } }`;
const REPLACE = `mutation ($id: ID!, $input: UpdatePlayerInput!) { player: updatePlayer(id: $id, input: $input) { ${PLAYER} } }`;
const DELETE = 'mutation ($id: ID!) { deletePlayer(id: $id) }';

/** This API neither shows nor writes these, so replacing a player leaves them as they are. */
const NOT_IN_API: readonly AttributeName[] = ['available', 'tags'];
const WRITABLE = ATTRIBUTE_NAMES.filter((name) => !NOT_IN_API.includes(name));

interface PlayerData {
  readonly id: string;
  readonly name: string;
  readonly position: string;
  readonly version?: number;
  readonly skills: readonly { readonly id: string; readonly skill: string; readonly value: number }[];
}

export const listPlayers: Action = async ({ run }) => ({
  status: 200,
  stream: jsonArray(await allPlayers(run, () => LISTED)),
});

export const showPlayer: Action = async ({ run, id }) => {
  const { player } = await run<{ player: PlayerData | null }>(SHOW, { id });
  if (!player) throw notFound('player', id);
  return { status: 200, json: plainPlayer(player), version: player.version };
};

export const postPlayer: Action = async ({ run, body }) => {
  const { player } = await run<{ player: PlayerData }>(CREATE, (sport) => ({ input: readPlayer(body(), sport) }));
  return { status: 201, json: plainPlayer(player), version: player.version };
};

export const replacePlayer: Action = withPreconditions(async ({ run, id, body }) => {
  const { player } = await run<{ player: PlayerData }>(REPLACE, (sport) => ({ id, input: readPlayer(body(), sport) }));
  return { status: 200, json: plainPlayer(player), version: player.version };
});

export const removePlayer: Action = withPreconditions(async ({ run, id }) => {
  await run(DELETE, { id });
  return { status: 200, json: { message: 'Player deleted' } };
});

/** Checks preconditions in the write's own transaction. They are checked last, so that other errors take precedence. */
function withPreconditions(action: Action): Action {
  return (call) => {
    const { assertConditions, id } = call;
    if (!assertConditions) return action(call);
    return call.transact(async (run) => {
      const { player } = await run<{ player: { version: number } | null }>(VERSION, { id });
      const response = await action({ ...call, run });
      if (player) assertConditions(player.version);
      return response;
    });
  };
}

async function* jsonArray(pages: AsyncIterable<readonly PlayerData[]>): AsyncGenerator<string> {
  let separator = '';
  yield '[';
  for await (const players of pages) {
    yield separator + JSON.stringify(players.map(plainPlayer)).slice(1, -1);
    separator = ',';
  }
  yield ']';
}

function plainPlayer({ id, name, position, skills }: PlayerData): object {
  const playerId = Number(id);
  return {
    id: playerId,
    name,
    position: position.toLowerCase(),
    playerSkills: skills.map((each) => ({
      id: Number(each.id),
      skill: each.skill.toLowerCase(),
      value: each.value,
      playerId,
    })),
  };
}

/** Validates the body here, by the domain's rules, so that errors use this API's field names. */
function readPlayer(body: unknown, sport: Sport): object {
  if (!isObject(body)) throw invalidInput(invalidValue(['player'], body, 'It must be an object.'));
  const skillsField = body.playerSkills === undefined && body.skills !== undefined ? 'skills' : 'playerSkills';
  // Under `classic` these routes accept a name, a position and skills, and ignore any other member.
  const named = WRITABLE.filter(
    (name) => !OPTIONAL_ATTRIBUTES.includes(name) || (name in body && sport.name !== CLASSIC),
  );
  const { attributes, skills } = checked((check) => ({
    attributes: readAttributes<PlayerAttributes>(
      check,
      PLAYER_ATTRIBUTES,
      Object.fromEntries(named.map((name) => [name, body[name]])),
      sport,
      true,
    ),
    skills: readSkills(check, body[skillsField] ?? (sport.allowUnrated ? [] : body[skillsField]), [skillsField], sport),
  }));
  const upperCased = {
    ...attributes,
    position: attributes.position?.toUpperCase(),
    otherPositions: attributes.otherPositions?.map((position) => position.toUpperCase()),
  };
  return {
    ...Object.fromEntries(named.map((name) => [name, upperCased[name]])),
    skills: skills.map(({ skill, value }) => ({ skill: skill.toUpperCase(), value })),
  };
}
