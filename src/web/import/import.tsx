// Imports a sheet. Each preview is a dry run, so nothing is stored until the user confirms.

import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { token } from '../api/token.js';
import { Button } from '../components/button.js';
import { NeedsRole } from '../components/needs-role.js';
import { Heading } from '../components/states.js';
import { useShared } from '../shared-value.js';
import { useSession } from '../sport.js';
import { isOn } from './choices.js';
import { Confirmation } from './confirm.js';
import { type ImportProps, Switch } from './controls.js';
import { DropZone } from './drop-zone.js';
import { Mappings } from './mappings.js';
import { MissingPlayers } from './missing.js';
import { Options } from './options.js';
import { Outcome } from './outcome.js';
import { Questions } from './questions.js';
import { SampleWarning } from './sample-warning.js';
import { currentImport, startImport } from './sheet-import.js';
import { hasTeams, needsSquad } from './squad.js';

export function ImportPage(): VNode {
  const { mayEdit } = useSession();
  const sheet = useShared(currentImport);
  return (
    <>
      <Heading
        title="Import"
        detail={sheet?.file.name ?? 'Players of the same name are updated, and the others are added.'}
      >
        {sheet && <Button label="Choose another" data-once onClick={() => startImport()} />}
      </Heading>
      {!mayEdit && <NeedsRole who="editor" to="import a sheet" />}
      {mayEdit && (sheet ? <Preview key={sheet} sheet={sheet} /> : <DropZone />)}
    </>
  );
}

/** Most controls go once they are used. This gives the focus to the section that had it, or else to the first. */
function useFocusFallback(): (event: FocusEvent) => void {
  const focused = useRef<readonly (HTMLElement | null)[]>([]);
  useLayoutEffect(() => {
    const [control, section] = focused.current;
    if (!control || control.isConnected || document.activeElement !== document.body) return;
    (section?.isConnected ? section : document.querySelector<HTMLElement>('.import section'))?.focus({
      preventScroll: true,
    });
  });
  return ({ target }) => {
    focused.current = [target as HTMLElement, (target as HTMLElement).closest('section')];
  };
}

function Preview({ sheet }: ImportProps): VNode {
  const { anyone } = useSession();
  const { preview, choices, upload } = useShared(sheet);
  const credential = useShared(token);
  const onFocusIn = useFocusFallback();
  const isRosterEmpty = anyone.nodes.length === 0;
  useLayoutEffect(() => sheet.resume(isRosterEmpty), [credential, isRosterEmpty]);

  const report = preview?.report;
  const isStoring = upload?.isStoring;
  return (
    <div class="columns import" onFocusIn={onFocusIn}>
      {report && (
        <fieldset class="stack" disabled={isStoring}>
          <section class="card stack" aria-label="What would change" tabIndex={-1}>
            <h2>What would change {!sheet.isPreviewed && <mark>{upload ? 'Updating…' : 'Out of date'}</mark>}</h2>
            <SampleWarning sheet={sheet} />
            <Outcome sheet={sheet} report={report} />
            <div>
              {((!isRosterEmpty && hasTeams(sheet)) || isOn(choices, 'sync-teams')) && (
                <Switch sheet={sheet} name="sync-teams" />
              )}
              <Switch sheet={sheet} name="adopt" />
              <small>This lets the sheet add positions and ratings, and widen the scale.</small>
            </div>
          </section>
          {report.missingCount > 0 && <MissingPlayers sheet={sheet} report={report} />}
        </fieldset>
      )}
      <div class="stack">
        <fieldset disabled={isStoring}>
          <Questions sheet={sheet} />
        </fieldset>
        <Confirmation sheet={sheet} />
        <fieldset class="stack" disabled={isStoring} aria-label="How the sheet was read">
          {report && <Mappings sheet={sheet} report={report} />}
          {!report && !upload && !isOn(choices, 'adopt', sheet.adoptsByDefault) && (
            <Switch sheet={sheet} name="adopt" />
          )}
          <Options sheet={sheet} offersSquad={!needsSquad(sheet)} />
        </fieldset>
      </div>
    </div>
  );
}
