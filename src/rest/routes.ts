// Finds the actions for a path under `/api`.

import type { Action } from './action.js';
import { listPlayers, postPlayer, removePlayer, replacePlayer, showPlayer } from './players.js';
import { processTeam } from './team.js';

interface Route {
  readonly id: string;
  /** By method. */
  readonly actions: Readonly<Record<string, Action>>;
}

const ROUTES: readonly (readonly [RegExp, Route['actions']])[] = [
  [/^\/api\/player\/?$/, { GET: listPlayers, POST: postPlayer }],
  [/^\/api\/player\/([^/]+)\/?$/, { GET: showPlayer, PUT: replacePlayer, DELETE: removePlayer }],
  [/^\/api\/team\/process\/?$/, { POST: processTeam }],
];

export function findRoute(path: string): Route | undefined {
  for (const [pattern, actions] of ROUTES) {
    const match = pattern.exec(path);
    if (match) return { id: match[1] ?? '', actions };
  }
  return undefined;
}
