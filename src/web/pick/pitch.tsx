// Draws a team on its sport's pitch. Nothing is drawn if the sport has none, or the team would not fit on it.

import type { VNode } from 'preact';
import { formatNumber } from '../numbers.js';
import { type SportInfo, useSession } from '../sport.js';
import { type Picked, valueOfPick } from './lineup.js';

const [WIDTH, HEIGHT] = [360, 500];
/** The y of a marker's centre at the depths 0 and 1, and the minimum distance between rows. */
const [NEAR, FAR, ROW_HEIGHT] = [436, 48, 72];
const MAX_PER_ROW = 5;
const LETTER_WIDTH = 7;

interface PitchRow {
  readonly y: number;
  readonly picks: readonly Picked[];
}

/** The rows start at the team's own end. A position without a spot goes in the middle. */
function rowsOf(picks: readonly Picked[], { spots }: NonNullable<SportInfo['pitch']>): PitchRow[] {
  const spotOf = ({ position }: Picked): { depth: number; across: number } =>
    spots.find((spot) => spot.position === position.toLowerCase()) ?? { depth: 0.5, across: 0.5 };
  const depths = [...new Set(picks.map((pick) => spotOf(pick).depth))].sort((a, b) => a - b);
  const rows = depths.flatMap((depth) => {
    const level = picks
      .filter((pick) => spotOf(pick).depth === depth)
      .sort((a, b) => spotOf(a).across - spotOf(b).across);
    const count = Math.ceil(level.length / MAX_PER_ROW);
    return Array.from({ length: count }, (_none, row) => ({
      y: NEAR + (FAR - NEAR) * depth,
      picks: level.filter((_pick, index) => index % count === row),
    }));
  });
  const isCrowded = rows.some(({ y }, index) => index > 0 && (rows[index - 1] as PitchRow).y - y < ROW_HEIGHT);
  return isCrowded
    ? rows.map((row, index) => ({ ...row, y: NEAR + ((FAR - NEAR) * index) / (rows.length - 1) }))
    : rows;
}

/** Wraps a long name after its first word, and truncates each line to the width. */
function nameLines(name: string, width: number): string[] {
  const maxLength = Math.floor(width / LETTER_WIDTH);
  const lines = [...name].length <= maxLength ? [name] : name.split(/ (.*)/s).filter(Boolean);
  return lines.map((line) => ([...line].length > maxLength ? `${[...line].slice(0, maxLength - 1).join('')}…` : line));
}

export function PitchDrawing({ picks, locked }: { picks: readonly Picked[]; locked: readonly string[] }): VNode | null {
  const { pitch } = useSession().sport;
  const rows = pitch ? rowsOf(picks, pitch) : [];
  if (!pitch || (rows.length - 1) * ROW_HEIGHT > NEAR - FAR) return null;
  return (
    <svg
      class="pitch"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label="The team on the pitch, as listed below"
    >
      <rect width={WIDTH} height={HEIGHT} rx="12" fill={pitch.colour} />
      <path class="stripes" d={`M${WIDTH / 2} 12V${HEIGHT - 12}`} />
      <path class="markings" d={pitch.lines} />
      {rows.flatMap(({ y, picks: row }) => {
        const slotWidth = Math.min(130, (WIDTH - 16) / row.length);
        return row.map((pick, index) => (
          <g
            key={pick.player.id}
            class={pick.fallback ? 'marker fallback' : 'marker'}
            transform={`translate(${WIDTH / 2 + (index - (row.length - 1) / 2) * slotWidth} ${y})`}
          >
            <circle r="19" />
            <text class={formatNumber(valueOfPick(pick)).length > 4 ? 'value long' : 'value'} y="5">
              {formatNumber(valueOfPick(pick))}
            </text>
            {locked.includes(pick.player.id) && (
              <path class="padlock" d="M12-19h11v9h-11zM14.5-19v-2a3 3 0 0 1 6 0v2" />
            )}
            {nameLines(pick.player.name, slotWidth).map((line, at) => (
              <text key={at} class="name" y={35 + at * 14} stroke={pitch.colour}>
                {line}
              </text>
            ))}
          </g>
        ));
      })}
    </svg>
  );
}
