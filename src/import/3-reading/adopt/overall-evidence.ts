// Scores how likely a column is to say how good a player is, from its heading and from its values.

import { isTeamColumn } from '../columns.js';
import { parseFormattedNumber } from '../numbers.js';
import {
  headlineRankOf,
  hintsAt,
  isAboutSomethingElse,
  isAmbiguous,
  isRank,
  isTier,
  kindOfNumber,
  onlyNamesRank,
  rankOf,
} from '../vocabulary.js';
import type { CandidateColumn, ColumnRoles } from './column-roles.js';

/** What a heading is worth. Each group of `headlines` takes two points, from ratings at 10 to 12 downwards. */
export const WORTH = { named: 15, hinted: 13, rating: 10, ambiguous: 9.5, tier: 9, statistic: 2, rank: 1 };
const MIN_ROWS_TO_COMPARE = 10;
const MAX_COLUMNS_COMPARED = 30;
const MIN_TEAMS = 3;

export function headingWorth({ heading, profile }: CandidateColumn, all: readonly CandidateColumn[]): number {
  const [rank, kind] = [rankOf('overall', heading), kindOfNumber(heading)];
  const isForeign = isAboutSomethingElse(heading);
  if (isAmbiguous(heading)) return WORTH.ambiguous;
  if (rank !== undefined) return WORTH.named - rank / 100;
  if (hintsAt('overall', heading) && !isForeign && !kind) return WORTH.hinted;
  // Words such as `Gold` show which way a rank runs.
  if (isRank(heading) && !profile.isNumeric) return WORTH.rating + 1;
  if (onlyNamesRank(heading) && kind !== 'order') return isTier(heading) ? WORTH.tier : WORTH.rank;
  // `G` counts goals beside assists, and games elsewhere.
  const isGoals = /^g$/i.test(heading) && all.some((other) => /^a$/i.test(other.heading));
  const headline = headlineRankOf(isGoals ? 'goals' : heading);
  return headline === undefined ? 0 : 14 - 2 * headline;
}

/** The heading's worth, less for a column that many players lack, and more for one that rises with the others. */
export function scoreOf(column: CandidateColumn, all: readonly CandidateColumn[], roles: ColumnRoles): number {
  const { values, filled } = column.profile;
  const worth = headingWorth(column, all);
  const lacking = 1 - (filled - (values.get('0') ?? 0)) / roles.profile.rows;
  // The order of the known headings is better evidence than a small difference in their values.
  if (worth >= WORTH.hinted) return worth - 3 * Number(lacking > 0.75) - Number(!column.profile.isNumeric);
  const others = all.filter(({ index }) => index !== column.index).slice(0, MAX_COLUMNS_COMPARED);
  const own = numbersIn(column, roles);
  const agreement = others.reduce((sum, other) => sum + correlation(own, numbersIn(other, roles)), 0);
  return worth - 2 * lacking - Number(isAboutSomethingElse(column.heading)) + agreement / (others.length || 1);
}

function numbersIn({ index }: CandidateColumn, { profile }: ColumnRoles): (number | undefined)[] {
  return profile.sample.map(({ cells }) => parseFormattedNumber(cells[index] ?? '')?.value['.']);
}

/** Pearson's coefficient, or 0 if there are too few pairs to tell. */
function correlation(xs: readonly (number | undefined)[], ys: readonly (number | undefined)[]): number {
  const pairs = xs.flatMap((x, row) => (x === undefined || ys[row] === undefined ? [] : { x, y: ys[row] }));
  if (pairs.length < MIN_ROWS_TO_COMPARE) return 0;
  const mean = (of: (pair: { x: number; y: number }) => number): number =>
    pairs.reduce((sum, pair) => sum + of(pair), 0) / pairs.length;
  const [mx, my] = [mean(({ x }) => x), mean(({ y }) => y)];
  const spread = Math.sqrt(mean(({ x }) => (x - mx) ** 2) * mean(({ y }) => (y - my) ** 2));
  return spread > 0 ? mean(({ x, y }) => (x - mx) * (y - my)) / spread : 0;
}

/** A value that all of a team's rows share, such as its titles, is the club's and not the player's. */
export function isSharedByTeams({ index, profile }: CandidateColumn, roles: ColumnRoles): boolean {
  const team = roles.columns.find(isTeamColumn);
  const rows = roles.profile.sample.filter(({ cells }) => team && cells[team.index] && cells[index]);
  const teams = new Set(rows.map(({ cells }) => cells[team?.index ?? -1])).size;
  const pairs = new Set(rows.map(({ cells }) => `${cells[team?.index ?? -1]}\t${cells[index]}`)).size;
  return profile.values.size > 1 && teams >= MIN_TEAMS && rows.length >= 3 * teams && pairs === teams;
}
