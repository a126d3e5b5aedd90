// The team sheet that parents get, on paper or in a chat. It has ratings only on request.

import type { VNode } from 'preact';
import { CopyButton, PrintButton } from '../components/copy-button.js';
import { Checkbox } from '../components/fields.js';
import { formatNumber } from '../numbers.js';
import { SharedValue, useShared } from '../shared-value.js';
import { StillPitch } from './pitch.js';
import { placeWithin, type Sheet, sectionsOf, sheetText } from './sheet.js';

const includesRatings = new SharedValue(false);

interface SheetProps {
  readonly sheet: Sheet;
  readonly isStale?: boolean;
}

export function ShareSheet({ sheet, isStale }: SheetProps): VNode {
  const hasRatings = useShared(includesRatings);
  return (
    <div class="actions">
      <CopyButton text={sheetText(sheet, hasRatings)} isStale={isStale} />
      <PrintButton isStale={isStale} />
      <Checkbox checked={hasRatings} onChange={(isOn) => includesRatings.set(isOn)}>
        Include ratings
      </Checkbox>
    </div>
  );
}

/** A view that has this prints nothing else. */
export function PrintedSheet({ sheet, isStale }: SheetProps): VNode {
  const hasRatings = useShared(includesRatings);
  const score = hasRatings && `Score ${formatNumber(sheet.score)}`;
  return (
    <article class="team-sheet print-only">
      <header>
        <h1>
          <bdi>{sheet.name}</bdi>
        </h1>
        <p>{[sheet.date, sheet.formation && `Formation: ${sheet.formation}`, score].filter(Boolean).join(' · ')}</p>
        {isStale && <strong>This sheet is out of date.</strong>}
      </header>
      <StillPitch sheet={sheet} hasRatings={hasRatings} />
      <div>
        {sectionsOf(sheet).map((section) => (
          <section key={section.label}>
            {section.label && <h2>{section.label}</h2>}
            <ul>
              {section.entries.map((entry) => (
                <li key={entry.seat}>
                  <strong>{entry.number}</strong> <bdi>{entry.name}</bdi> <small>{placeWithin(section, entry)}</small>{' '}
                  {hasRatings && entry.id && <span>★ {formatNumber(entry.rating)}</span>}
                </li>
              ))}
            </ul>
          </section>
        ))}
      </div>
    </article>
  );
}
