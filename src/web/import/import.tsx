// Imports a sheet. Each preview is a dry run, so nothing is stored until the user confirms.

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { refetchAll } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { type Report, uploadSheet } from '../api/sheets.js';
import { Button } from '../components/button.js';
import { Checkbox, DebouncedField } from '../components/fields.js';
import { Empty, Heading, ProblemNote } from '../components/states.js';
import { toast } from '../components/toast.js';
import { counted } from '../numbers.js';
import { useShared } from '../shared-value.js';
import { useSession } from '../sport.js';
import { type Choices, NO_CHOICES, queryOf, replaceFlags } from './choices.js';
import { chosenSheet, DropZone } from './drop-zone.js';
import { Mappings } from './mappings.js';
import { OutcomeSummary } from './outcome.js';

export function ImportPage(): VNode {
  const { mayEdit } = useSession();
  const file = useShared(chosenSheet);
  return (
    <>
      <Heading title="Import" detail={file?.name ?? 'Players of the same name are updated, and the others are added.'}>
        {file && <Button label="Choose another" onClick={() => chosenSheet.set(undefined)} />}
      </Heading>
      {!mayEdit && <Empty>It takes an editor to import a sheet.</Empty>}
      {mayEdit && (file ? <Preview key={file} file={file} /> : <DropZone />)}
    </>
  );
}

function Preview({ file }: { file: File }): VNode {
  const [choices, setChoices] = useState(NO_CHOICES);
  const [report, setReport] = useState<Report>();
  const [problem, setProblem] = useState<ApiError>();
  /** The progress of the current upload, from 0 to 1. */
  const [sent, setSent] = useState<number>();
  const [isStoring, setStoring] = useState(false);
  const change = (some: Partial<Choices>): void => setChoices((before) => ({ ...before, ...some }));

  async function upload(query: string, signal?: AbortSignal): Promise<Report | undefined> {
    setSent(0);
    setProblem(undefined);
    const answer = await uploadSheet(file, query, setSent, signal).catch((error: ApiError) => void setProblem(error));
    if (answer) setReport(answer);
    setSent(undefined);
    return answer;
  }

  useEffect(() => {
    const controller = new AbortController();
    void upload(`${queryOf(choices)}&dry-run`, controller.signal);
    return () => controller.abort();
  }, [choices]);

  async function store(): Promise<void> {
    setStoring(true);
    const answer = await upload(queryOf(choices));
    setStoring(false);
    if (!answer?.stored) return;
    toast(`${counted(answer.created, 'player')} added, ${answer.updated} updated.`);
    refetchAll();
    if (location.hash.startsWith('#/import')) location.hash = '#/roster';
    if (chosenSheet.value === file) chosenSheet.set(undefined);
  }

  const isBlocked = !report || problem || sent !== undefined || (report.invalidRows > 0 && !choices.skipsBadRows);
  return (
    <div class="columns">
      <div class="stack">
        <section class="card stack" aria-label="What would change">
          <h2>What would change</h2>
          {problem ? (
            <ProblemNote message={replaceFlags(problem.message)} onRetry={() => change({})} />
          ) : (
            report && <OutcomeSummary report={report} />
          )}
          {(choices.skipsBadRows || Boolean(report?.invalidRows)) && (
            <Checkbox checked={choices.skipsBadRows} onChange={(skipsBadRows) => change({ skipsBadRows })}>
              Skip bad rows
            </Checkbox>
          )}
          {sent !== undefined && (
            <Progress sent={sent} uploadedLabel={isStoring ? 'Storing the players…' : 'Reading the sheet…'} />
          )}
          <Button
            label="Import these players"
            class="primary"
            aria-disabled={Boolean(isBlocked)}
            onClick={() => isBlocked || store()}
          />
        </section>
        <details class="card" open={Boolean(problem)}>
          <summary>About the file</summary>
          <div class="controls">
            <DebouncedField
              label="Worksheet"
              placeholder="The first with players"
              value={choices.sheet}
              onChange={(sheet) => change({ sheet })}
            />
            <DebouncedField
              label="Text encoding"
              placeholder="Detected"
              value={choices.encoding}
              onChange={(encoding) => change({ encoding })}
            />
          </div>
        </details>
      </div>
      {report && (
        <fieldset class="stack" disabled={isStoring} aria-label="How the sheet was read">
          <Mappings report={report} choices={choices} onChange={change} />
        </fieldset>
      )}
    </div>
  );
}

function Progress({ sent, uploadedLabel }: { sent: number; uploadedLabel: string }): VNode {
  return (
    <label class="progress">
      {sent < 1 ? `Uploading: ${Math.floor(sent * 100)}%` : uploadedLabel}
      <progress key={sent < 1} {...(sent < 1 && { value: sent })} />
    </label>
  );
}
