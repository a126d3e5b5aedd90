// The choices of a player for a requirement that a solver has to consider.

import { aimsOf, byAims, canFill } from '../selection/ranking.js';
import { totalPlaces } from '../selection/request.js';
import { type Candidate, costSteps, type PickProblem } from './problem.js';

export interface Choice {
  readonly requirement: number;
  readonly candidate: Candidate;
  readonly aims: readonly number[];
  /** In steps, and 0 where there is no budget. */
  readonly cost: number;
}

/**
 * Leaves out choices that none of the wanted teams can have. They come by requirement's name and then best first, so the
 * order of requirements cannot matter.
 *
 * A rival of a choice is a better one for the same requirement, that costs no more and counts for the same quotas. If a team
 * had the choice, each free rival would give another, better team. So the choice can go if, after those who may be picked
 * already and those whose teams may be full, as many rivals remain as teams are wanted. A player who is named by a rule
 * never goes, and is nobody's rival.
 */
export function choicesOf({ sport, requirements, rules, candidates, count, others }: PickProblem): Choice[] {
  const named = new Set(rules.flatMap((rule) => ('ids' in rule ? rule.ids : [])));
  const hasBudget = rules.some(({ kind }) => kind === 'budget');
  const cap = rules.find((rule) => rule.kind === 'maxPerTeam')?.most;
  const teamsEach = candidates.reduce((most, { teams }) => Math.max(most, teams.length), 0);
  const fullTeams = cap === undefined ? 0 : Math.floor(((totalPlaces(requirements) - 1) * teamsEach) / cap);
  const nameOf = (index: number): string => `${requirements[index]?.position} ${requirements[index]?.mainSkill}`;

  return [...requirements.entries()]
    .sort(([a], [b]) => (nameOf(a) < nameOf(b) ? -1 : 1))
    .flatMap(([index, requirement]) => {
      const able = candidates.filter((each) => canFill(each, requirement.position));
      const sharing = requirements.filter(({ position }) => able.some((each) => canFill(each, position)));
      const needed = totalPlaces(sharing) - 1 + count + others.length;
      const kept = new Map<string, Choice[]>();
      return able
        .map((candidate) => ({
          requirement: index,
          candidate,
          aims: aimsOf(candidate, requirement, sport),
          cost: hasBudget ? costSteps(candidate.cost) : 0,
        }))
        .sort(byAims)
        .filter((choice) => {
          if (named.has(choice.candidate.id)) return true;
          const better = kept.get(String(choice.candidate.quotas)) ?? [];
          if (hasEnoughRivals(choice, better, needed, fullTeams)) return false;
          // Cheapest first, so that the search for rivals can stop early.
          better.splice(better.findLastIndex(({ cost }) => cost <= choice.cost) + 1, 0, choice);
          kept.set(String(choice.candidate.quotas), better);
          return true;
        });
    });
}

function hasEnoughRivals(
  { candidate, cost }: Choice,
  better: readonly Choice[],
  needed: number,
  fullTeams: number,
): boolean {
  const byTeam = new Map<number, number>();
  let rivals = 0;
  let mostOnOne = 0;
  for (const rival of better) {
    if (rival.cost > cost) break;
    rivals++;
    for (const team of fullTeams > 0 ? rival.candidate.teams : []) {
      if (candidate.teams.includes(team)) continue; // the rival would take the place that the choice leaves
      byTeam.set(team, (byTeam.get(team) ?? 0) + 1);
      mostOnOne = Math.max(mostOnOne, byTeam.get(team) ?? 0);
    }
    if (rivals - mostOnOne * Math.min(fullTeams, byTeam.size) >= needed) return true;
  }
  const blocked = rivals < needed ? [] : [...byTeam.values()].sort((a, b) => b - a).slice(0, fullTeams);
  return rivals - blocked.reduce((sum, each) => sum + each, 0) >= needed;
}
