// The button that stores the sheet, with the state of the upload, and whatever stands in its way.

import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { CANCELLED } from '../api/sheets.js';
import { Button } from '../components/button.js';
import { askToSignIn } from '../components/needs-role.js';
import { counted } from '../numbers.js';
import { isOn } from './choices.js';
import type { ImportProps } from './controls.js';
import { openQuestions } from './questions.js';
import type { SheetImport } from './sheet-import.js';
import { needsSquad, SquadOffer } from './squad.js';
import { inPageWords, LABELS } from './wording.js';

/** Why the previewed sheet cannot be imported, if it cannot. */
function obstacleOf({ value: { preview, choices, typed } }: SheetImport): string | undefined {
  if (Object.entries(typed).some(([key, text]) => key.startsWith(LABELS.team) && text.trim()))
    return `Press “Use” beside “${LABELS.team}” first, or empty it.`;
  if (!preview?.report.invalidRows) return undefined;
  const { created, updated, unchanged } = preview.report;
  if (created + updated + unchanged === 0) return 'No row can be imported.';
  return isOn(choices, 'skip-invalid') ? undefined : `Mend the bad rows first, or tick “${LABELS['skip-invalid']}”.`;
}

export function Confirmation({ sheet }: ImportProps): VNode {
  const { upload, failure, wasOvertaken } = sheet.value;
  const obstacle = obstacleOf(sheet);
  const isBlocked = !sheet.isPreviewed || Boolean(upload || obstacle);
  const open = openQuestions(sheet).length;
  const caution = open > 0 && `With ${counted(open, 'question')} unanswered, the import goes by its own guess.`;

  return (
    <section class="card stack tight" aria-label="Confirm" tabIndex={-1}>
      {wasOvertaken && (
        <Alert kind="warning">
          <p>
            <strong>Nothing was imported, as the roster has changed since the preview.</strong> The preview is now a
            fresh one. Check it, and import again.
          </p>
        </Alert>
      )}
      {failure && <Failure sheet={sheet} {...failure} />}
      {needsSquad(sheet) && <SquadOffer sheet={sheet} />}
      {sheet.isPreviewed && <p class="muted">{obstacle ?? caution}</p>}
      <Button
        label="Import these players"
        class="primary"
        aria-disabled={isBlocked}
        data-once
        onClick={() => isBlocked || sheet.store()}
      />
      {upload && (
        <div class="progress">
          <label>
            {upload.sent < 1
              ? `Uploading: ${Math.floor(upload.sent * 100)}%`
              : `${upload.isStoring ? 'Storing the players' : 'Reading the sheet'}…`}
            <progress key={upload.sent < 1} {...(upload.sent < 1 && { value: upload.sent })} />
          </label>
          <Button label="Cancel" data-once onClick={() => sheet.cancel()} />
        </div>
      )}
    </section>
  );
}

function Failure({ sheet, error, wasStoring }: ImportProps & NonNullable<SheetImport['value']['failure']>): VNode {
  const mayRetry = error.isTransient || error === CANCELLED;
  return (
    <Alert kind="bad">
      <p>{inPageWords(error.message)}</p>
      {wasStoring && mayRetry && (
        <p>Trying again is safe: if the sheet was stored after all, it is not stored twice.</p>
      )}
      {error.isDenied && <Button label="Sign in" onClick={() => askToSignIn(error.message)} />}
      {(mayRetry || wasStoring) && !error.isDenied && (
        <Button
          label="Try again"
          data-once
          onClick={() => (wasStoring && mayRetry ? sheet.store() : sheet.preview())}
        />
      )}
    </Alert>
  );
}

/** It scrolls into view, as the control that caused it may be far away. */
function Alert({ kind, children }: { kind: 'bad' | 'warning'; children: ComponentChildren }): VNode {
  const note = useRef<HTMLDivElement>(null);
  useEffect(() => void note.current?.scrollIntoView({ block: 'nearest' }), []);
  return (
    <div ref={note} class={`note ${kind}`} role="alert">
      {children}
    </div>
  );
}
