// Draws a line-up. The markers are HTML over the ground's picture, so that names wrap and can be buttons.

import type { ComponentChildren, VNode } from 'preact';
import { Icon } from '../components/icon.js';
import { formatNumber } from '../numbers.js';
import { useSession } from '../sport.js';
import type { Entry, Sheet } from './sheet.js';

const PLAIN_PITCH = { colour: '#44566c', lines: 'M12 12H348V488H12Z' };
/** How far down the pitch a marker's top is at the depths 0 and 1, in per cent. */
const [NEAR, FAR] = [80, 3];

export function MarkerContent({ entry, hasRating }: { entry: Entry; hasRating: boolean }): VNode {
  return (
    <>
      <span class="shirt">{entry.number ?? (entry.id && <Icon name="teams" />)}</span> <bdi>{entry.name}</bdi>{' '}
      {hasRating && entry.id && <span class="worth">★ {formatNumber(entry.rating)}</span>}
    </>
  );
}

export function MarkerRow({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    <div class="marker-row">
      <p>{label}</p>
      {children}
    </div>
  );
}

interface PitchProps {
  readonly sheet: Sheet;
  /** Further rows. */
  readonly children?: ComponentChildren;
  renderMarker(entry: Entry): VNode;
}

export function PitchDrawing({ sheet: { starters, layout }, renderMarker, children }: PitchProps): VNode {
  const { colour, lines } = useSession().sport.pitch ?? PLAIN_PITCH;
  const markerOf = (index: number): VNode => renderMarker(starters[index] as Entry);
  return (
    <div class="pitch" style={{ '--ground': colour }}>
      {layout.onPitch.length > 0 && (
        <div class="ground">
          <svg viewBox="0 0 360 500" preserveAspectRatio="none" aria-hidden="true">
            <path class="stripes" d="M180 12V488" />
            <path class="markings" d={lines} />
          </svg>
          {layout.onPitch.map(({ index, depth, across, width }) => (
            <div
              key={index}
              class="spot"
              style={{
                top: `${NEAR + (FAR - NEAR) * depth}%`,
                left: `${100 * across}%`,
                width: `${100 * width}%`,
              }}
            >
              {markerOf(index)}
            </div>
          ))}
        </div>
      )}
      {layout.rows.map(({ label, indexes }) => (
        <MarkerRow key={label} label={label}>
          {indexes.map(markerOf)}
        </MarkerRow>
      ))}
      {children}
    </div>
  );
}

/** A drawing that is only looked at. A list beside it says the same to a screen reader. */
export function StillPitch({ sheet, hasRatings = false }: { sheet: Sheet; hasRatings?: boolean }): VNode | null {
  if (!sheet.starters.some(({ place }) => place)) return null;
  return (
    <div role="img" aria-label="The team on the pitch, as listed">
      <PitchDrawing
        sheet={sheet}
        renderMarker={(entry) => (
          <div class={entry.id ? 'marker' : 'marker vacant'}>
            <MarkerContent entry={entry} hasRating={hasRatings} />
          </div>
        )}
      />
    </div>
  );
}
