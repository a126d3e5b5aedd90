// The error for a position with too few players, which a pick and a rotation share.

import type { ApiError } from './api/error.js';
import { counted } from './numbers.js';
import { joined } from './sentences.js';
import { labelOf, type SportInfo } from './sport.js';

interface ShortageDetails {
  readonly position: string;
  readonly positions?: readonly string[];
  readonly needed: number;
  readonly available: number;
  /** It is given if absences from that period of a rotation are the cause. */
  readonly period?: number;
}

interface Shortage extends Pick<ShortageDetails, 'period'> {
  readonly positions: readonly string[];
  readonly sentence: string;
}

export function shortageOf({ code, details }: ApiError, sport: SportInfo): Shortage | undefined {
  if (code !== 'INSUFFICIENT_PLAYERS') return undefined;
  const { position, positions = [position], needed, available, period } = details as unknown as ShortageDetails;
  const labels = joined(positions.map((name) => labelOf(sport.positions, name)));
  return {
    period,
    positions: positions.map((name) => name.toLowerCase()),
    sentence: `${labels}${period ? `, in period ${period}` : ''}: ${counted(needed, 'place')} to fill, and ${counted(available, 'player')} available.`,
  };
}
