// Finds sides for late arrivals, without moving anybody else.

import { query } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { SidesDocument, type SplitInput } from '../generated/api.js';
import type { Attendance } from './attendance.js';
import { brokenRules, gapOf, moved, ratingOf, sidesOf, without } from './balance.js';
import { splitInput } from './deal.js';
import type { Groups, SplitSettings } from './settings.js';

async function placeOnServer(kept: Groups, { arrivals }: Attendance, settings: SplitSettings): Promise<Groups> {
  const ids = arrivals.map(({ id }) => id);
  // A pair that was broken by hand stays as it is.
  const ofArrivals = (pairs: Groups): Groups => pairs.filter((pair) => pair.some((id) => ids.includes(id)));
  const rules = { ...settings, together: ofArrivals(settings.together), apart: ofArrivals(settings.apart), slack: 0 };
  const input: SplitInput = {
    ...(await splitInput(rules, { id: { in: ids } })),
    sides: kept.length,
    keep: kept.map((side) => [...side]),
  };
  const { splitSides } = await query(SidesDocument, { input });
  return splitSides.sides.map(({ players }) => players.map(({ id }) => id));
}

/** The best goes first. Each joins the side where it breaks the fewest rules, then the smallest, then the one that leaves the least gap. */
function placeInTurn(kept: Groups, { arrivals, playerOf }: Attendance, settings: SplitSettings): Groups {
  const { by } = settings;
  const bestFirst = [...arrivals].sort((a, b) => (ratingOf(b, by) ?? 0) - (ratingOf(a, by) ?? 0));
  return bestFirst.reduce((groups, { id }) => {
    const choices = groups.map(({ length }, to) => {
      const next = moved(groups, id, to);
      const sides = sidesOf(next, playerOf, by);
      return { next, size: length, broken: brokenRules(sides, settings).length, gap: gapOf(sides, settings) ?? 0 };
    });
    return choices.sort((a, b) => a.broken - b.broken || a.size - b.size || a.gap - b.gap)[0]?.next ?? groups;
  }, kept);
}

/** Those who have gone stay on show, but leave room: an arrival takes the place of one. */
export async function withArrivals(sides: Groups, attendance: Attendance, settings: SplitSettings): Promise<Groups> {
  const kept = without(sides, sides.flat().filter(attendance.absenceOf));
  const placed = await placeOnServer(kept, attendance, settings).catch((error: ApiError) => {
    // The server keeps only sides that can still be made even, and moves by hand may have ruled that out.
    if (error.code !== 'IMPOSSIBLE_SELECTION' && error.code !== 'INSUFFICIENT_PLAYERS') throw error;
    return placeInTurn(kept, attendance, settings);
  });
  return sides.map((ids, at) => [...new Set([...ids, ...(placed[at] ?? [])])]);
}
