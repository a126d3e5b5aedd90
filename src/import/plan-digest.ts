// Gives a plan a short name, so that `--expect` can tell whether an import does just what its preview showed.

import { createHash } from 'node:crypto';
import type { Sport } from '../domain/sport/sport.js';
import type { BatchPlan, Findings, MembershipPlan } from './4-plan/plan.js';
import { changesBetween } from './report.js';

const LENGTH = 20;

/** It covers every change with its old value, and no more, so an edit that the import leaves alone does not alter it. */
export class PlanDigest {
  private readonly hash = createHash('sha256');

  constructor(stored: Sport, planned: Sport) {
    this.hash.update(JSON.stringify([stored, planned]));
  }

  add({ rows, creations, updates, newTeams, removals, memberships, renumberings }: BatchPlan): void {
    const membership = ({ team, player, number }: MembershipPlan): unknown => [
      team.id ?? team.name,
      player.line,
      number,
    ];
    const parts = [
      rows.filter(({ kind }) => kind !== 'player').map(({ line, kind }) => [line, kind]),
      creations.map(({ row, after }) => [row.line, after]),
      updates.map(({ row, before, after, isChanged }) => [
        row.line,
        before.id,
        isChanged && changesBetween(before, after),
      ]),
      newTeams.map(({ name }) => name),
      removals.map(({ before }) => before),
      memberships.map(membership),
      renumberings.map((each) => [membership(each), each.before.number]),
    ];
    this.hash.update(JSON.stringify(parts));
  }

  /** A new player who now resembles a stored one is a change too, as the preview gave no warning of that. */
  finish({ similar, similarCount }: Findings): string {
    return this.hash
      .update(JSON.stringify([similar, similarCount]))
      .digest('hex')
      .slice(0, LENGTH);
  }
}
