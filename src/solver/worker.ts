// The solver's thread. It runs one job at a time, and loads HiGHS on first use.

import { LIMITS } from '../domain/limits.js';
import { pickUnderRules } from '../domain/rules/pick.js';
import { assertValid, type Candidate, type PickOutcome, type PickProblem } from '../domain/rules/problem.js';
import { assertEnoughPlayers } from '../domain/selection/feasibility.js';
import { rankingSkills } from '../domain/selection/ranking.js';
import type { Strategy } from '../domain/selection/request.js';
import { assign } from '../domain/selection/select.js';
import { entrantsOf } from '../domain/sides/sides.js';
import { type SplitOutcome, type SplitProblem, split } from '../domain/sides/split.js';
import type { SkillName, Sport } from '../domain/sport/sport.js';
import { lowerPriority, serve } from '../runtime/thread-server.js';
import { decodeChunk, isInQuota, type PoolChunk, rowsOf } from '../store/read/pool-chunks.js';
import { loadHighs, solverOf } from './highs.js';

/** With a `strategy`, the only rules are those that require players. */
type PickInput = Omit<PickProblem, 'candidates'> & { readonly strategy?: Strategy };
type SplitRequest = Omit<SplitProblem, 'entrants'> & { readonly sport: Sport; readonly by: SkillName };

export type SolveInput = ({ readonly kind: 'pick' } & PickInput) | ({ readonly kind: 'split' } & SplitRequest);

export interface Outcomes {
  readonly pick: PickOutcome;
  readonly split: SplitOutcome;
}

export interface SolveResult<Outcome = Outcomes[keyof Outcomes]> {
  readonly outcome: Outcome;
  /** For each id in the outcome, the player's index in the pool and its row. */
  readonly players: ReadonlyMap<number, { readonly place: number; readonly row: unknown }>;
}

const QUOTAS = [...Array(LIMITS.quotas).keys()];

async function pick(question: PickInput, chunks: readonly PoolChunk[], timeMs: number): Promise<PickOutcome> {
  const { sport, requirements, rules, strategy } = question;
  const asked = new Set(requirements.map(({ mainSkill }) => mainSkill));
  const candidates = chunks.flatMap((chunk) =>
    decodeChunk(chunk).map((entry): Candidate => {
      const { id, position, otherPositions, cost, skills } = entry.player;
      const quotas = QUOTAS.filter((index) => isInQuota(entry, index));
      const ranking = rankingSkills(skills, asked, sport);
      return { id, position, otherPositions, cost, teams: entry.teams, quotas, skills: ranking };
    }),
  );
  const byId = new Map(candidates.map((candidate) => [candidate.id, candidate]));
  const candidateOf = (id: number): Candidate => byId.get(id) as Candidate;
  assertEnoughPlayers(requirements, candidates);

  if (strategy) {
    const required = new Set(rules.flatMap((rule) => ('ids' in rule ? rule.ids.map(candidateOf) : [])));
    const places = assign(requirements, strategy, candidates, required, sport).map(([at, { id }]) => [at, id] as const);
    return { teams: [{ places, proven: true }], isCutShort: false };
  }
  const outcome = pickUnderRules({ ...question, candidates }, solverOf(await loadHighs(), Date.now() + timeMs));
  for (const { places } of 'teams' in outcome ? outcome.teams : []) assertValid(places, question, candidateOf);
  return outcome;
}

function splitPool(question: SplitRequest, chunks: readonly PoolChunk[], timeMs: number): SplitOutcome {
  const players = chunks.flatMap(decodeChunk).map(({ player }) => player);
  const endsAt = Date.now() + timeMs;
  return split({ ...question, entrants: entrantsOf(players, question.by, question.sport) }, () => Date.now() < endsAt);
}

function idsIn(outcome: SolveResult['outcome']): number[] {
  if ('teams' in outcome) return outcome.teams.flatMap(({ places }) => places.map(([, id]) => id));
  return 'sides' in outcome ? (outcome.sides ?? []).flat() : [];
}

const api = {
  async solve(question: SolveInput, chunks: readonly PoolChunk[], timeMs: number): Promise<SolveResult> {
    const outcome =
      question.kind === 'pick' ? await pick(question, chunks, timeMs) : splitPool(question, chunks, timeMs);
    return { outcome, players: rowsOf(chunks, new Set(idsIn(outcome))) };
  },
};

export type SolverApi = typeof api;

lowerPriority();
serve(api);
