// Offers a squad for every row, where shirt numbers would be left out for want of a team.

import type { VNode } from 'preact';
import type { Parameter } from '../api/sheets.js';
import { chosenFor } from './choices.js';
import { type ImportProps, TypedChoice, typedText } from './controls.js';
import type { SheetImport } from './sheet-import.js';
import { LABELS } from './wording.js';

export function hasTeams({ value: { preview, choices } }: SheetImport): boolean {
  return Boolean(
    chosenFor(choices, 'team') || preview?.report.columns.some(({ readAs }) => /^teams?$/.test(readAs ?? '')),
  );
}

/** The columns of shirt numbers that are left out, if the sheet has no team. */
function unreadNumbers(sheet: SheetImport): string[] {
  const columns = hasTeams(sheet) ? [] : (sheet.value.preview?.report.columns ?? []);
  return columns.flatMap(({ column, name = column, reason }) => (reason?.startsWith('a shirt number') ? name : []));
}

export function needsSquad(sheet: SheetImport): boolean {
  return (
    unreadNumbers(sheet).length > 0 || /shirt number, which needs a team/.test(sheet.value.failure?.error.message ?? '')
  );
}

export function SquadOffer({ sheet }: ImportProps): VNode {
  // The column that the offer names is mapped, as the server might not take it by itself.
  const [column, other] = unreadNumbers(sheet);
  const mapping: Parameter[] = column && !other ? [['map', `${column}=number`]] : [];
  return (
    <fieldset class="note warning question" disabled={sheet.value.upload?.isStoring}>
      <legend>
        Shirt numbers belong to a squad, and this sheet names none. To keep{' '}
        {column && !other ? `those in “${column}”` : 'them'}, name a new or existing squad.
      </legend>
      <TypedChoice sheet={sheet} {...typedText(LABELS.team, (name) => [['team', name], ...mapping])} />
    </fieldset>
  );
}
