// The import in hand: its file, its choices and its preview. It outlives the view, and so does an upload.

import { changes, refetchAll } from '../api/client.js';
import { type ApiError, TIMEOUT } from '../api/error.js';
import { withIdempotencyKey } from '../api/idempotency.js';
import { type Report, uploadSheet } from '../api/sheets.js';
import { signOuts } from '../api/token.js';
import { toast, toastError } from '../components/toast.js';
import { counted, formatNumber } from '../numbers.js';
import { SharedValue } from '../shared-value.js';
import { StoredValue } from '../stored-value.js';
import {
  type Choice,
  type Choices,
  chosenFor,
  queryOf,
  withChoice,
  withoutChoice,
  withoutRowChoices,
} from './choices.js';

interface ImportState {
  readonly choices: Choices;
  /** What has been typed into each field, and not yet made a choice. */
  readonly typed: Readonly<Record<string, string>>;
  readonly preview?: { readonly report: Report; readonly query: string };
  /** `sent` runs from 0 to 1. */
  readonly upload?: { readonly isStoring: boolean; readonly sent: number };
  readonly failure?: { readonly error: ApiError; readonly wasStoring: boolean };
  /** Whether the server refused the last plan, and sent this preview instead. */
  readonly wasOvertaken?: boolean;
}

type Draft = Pick<ImportState, 'choices' | 'typed'> & { readonly name: string; readonly version: string };

/** A reload loses the file, so this waits for it to be chosen again. */
const draft = new StoredValue<Draft | undefined>('draft import', undefined);

function versionOf({ size, lastModified }: File): string {
  return `${size} ${lastModified}`;
}

function initialState(file: File): ImportState {
  if (draft.value?.name !== file.name) return { choices: [], typed: {} };
  const { choices, typed, version } = draft.value;
  return { choices: version === versionOf(file) ? choices : withoutRowChoices(choices), typed };
}

export class SheetImport extends SharedValue<ImportState> {
  private readonly startedAt = Date.now();
  private controller = new AbortController();
  /** Each time-out doubles the next, so that a slow server gets there in the end. */
  private patience = 1;
  /** The count of `changes` when the preview was asked for. */
  private asOf = -1;
  private isRosterEmpty = true;
  /** The worksheet, which may be unnamed, that the roster recognises as its own export or as last week's. */
  private recognisedSheet: string | undefined;

  constructor(readonly file: File) {
    super(initialState(file));
  }

  private get sheet(): string {
    return chosenFor(this.value.choices, 'sheet') ?? '';
  }

  /** A recognised sheet is held to the sport, so that a slip of the finger is a bad row, and not a wider scale. */
  get adoptsByDefault(): boolean {
    return this.recognisedSheet !== this.sheet;
  }

  private get query(): string {
    return queryOf(this.value.choices, this.adoptsByDefault);
  }

  /** Whether the preview on show is for the current choices. */
  get isPreviewed(): boolean {
    const { preview, upload, failure } = this.value;
    return preview?.query === this.query && (upload?.isStoring ?? failure?.wasStoring ?? true);
  }

  private update(some: Partial<ImportState>): void {
    this.set({ ...this.value, ...some });
  }

  private edit(some: Partial<Pick<ImportState, 'choices' | 'typed'>>): void {
    this.update(some);
    const { choices, typed } = this.value;
    draft.set({ name: this.file.name, version: versionOf(this.file), choices, typed });
  }

  type(texts: ImportState['typed']): void {
    this.edit({ typed: { ...this.value.typed, ...texts } });
  }

  choose(choice: Choice): void {
    this.changeChoices(withChoice(this.value.choices, choice), choice);
  }

  takeBack(choice: Choice): void {
    this.changeChoices(withoutChoice(this.value.choices, choice), choice);
  }

  private changeChoices(choices: Choices, { subject }: Choice): void {
    const lost = this.value.choices.filter((each) => each.label && each.subject !== subject && !choices.includes(each));
    if (lost.length > 0) toast(`That takes back: ${lost.map(({ label }) => label).join('; ')}.`);
    this.edit({ choices });
    void this.preview();
  }

  /** Previews the sheet unless that is done. A write that may have been stored is left for its retry to settle. */
  resume(isRosterEmpty: boolean): void {
    const { upload, failure } = this.value;
    this.isRosterEmpty = isRosterEmpty;
    if (isRosterEmpty) this.recognisedSheet = undefined;
    if (failure?.error.isDenied) this.update({ failure: undefined });
    const isDue = failure || this.asOf !== changes.value || !this.isPreviewed;
    if (!upload && !failure?.wasStoring && isDue) void this.preview();
  }

  /** Previews the sheet again, unless it is being stored, or may have been. */
  refresh(): void {
    const { upload, failure } = this.value;
    if (!upload?.isStoring && !failure?.wasStoring) void this.preview();
  }

  cancel(): void {
    this.controller.abort();
  }

  /** Gives nothing if it failed, or if another upload took its place. */
  private async upload(query: string, isStoring: boolean): Promise<Report | undefined> {
    this.cancel();
    const controller = new AbortController();
    this.controller = controller;
    const onProgress = (sent: number): void => this.update({ upload: { isStoring, sent } });
    const send = (headers?: Record<string, string>): Promise<Report> =>
      uploadSheet(this.file, query, { headers, onProgress, signal: controller.signal, patience: this.patience });
    // As a form's, the key outlasts any other write that comes between two attempts.
    const name = `import ${this.startedAt} ${query}`;

    this.update({ upload: { isStoring, sent: 0 }, failure: undefined, wasOvertaken: false });
    const outcome = await (isStoring ? withIdempotencyKey({ content: name, form: name }, send) : send()).then(
      (report) => ({ report, failure: undefined }),
      (error: ApiError) => ({ report: undefined, failure: { error, wasStoring: isStoring } }),
    );
    if (controller !== this.controller) return undefined;
    if (outcome.failure?.error === TIMEOUT) this.patience *= 2;
    this.update({ upload: undefined, failure: outcome.failure });
    return outcome.report;
  }

  async preview(): Promise<void> {
    const { query } = this;
    this.asOf = changes.value;
    const report = await this.upload(`${query}&dry-run`, false);
    if (!report) return;
    if (report.recognisedAs && !this.isRosterEmpty) this.recognisedSheet = this.sheet;
    if (query === this.query) this.update({ preview: { report, query } });
    else await this.preview();
  }

  /** Stores just what the preview shows, or nothing. */
  async store(): Promise<void> {
    const { preview, upload } = this.value;
    if (!preview || upload || !this.isPreviewed) return;
    const report = await this.upload(`${preview.query}&expect=${preview.report.plan}`, true);
    refetchAll();
    const isCurrent = currentImport.value === this;
    const isOnShow = isCurrent && location.hash.startsWith('#/import');
    if (report?.stored) {
      toast(summaryOf(report));
      if (isOnShow) location.hash = '#/roster';
      if (isCurrent) endImport();
      return;
    }
    if (report) this.update({ preview: { ...preview, report }, wasOvertaken: true });
    const advice = isCurrent ? 'See the Import view.' : 'Check the roster, as it may have been stored.';
    if (!isOnShow) toastError(new Error(`The import of ${this.file.name} was not confirmed. ${advice}`));
  }
}

function summaryOf({ created, updated, membershipsAdded, membershipsRemoved, numbersChanged }: Report): string {
  const inTeams = membershipsAdded + membershipsRemoved + numbersChanged;
  const teams = inTeams > 0 ? `, ${counted(inTeams, 'change')} to teams` : '';
  return `${counted(created, 'player')} added, ${formatNumber(updated)} updated${teams}.`;
}

export const currentImport = new SharedValue<SheetImport | undefined>(undefined);

/** Without a file, it only puts the current one aside. */
export function startImport(file?: File): void {
  currentImport.value?.cancel();
  currentImport.set(file && new SheetImport(file));
}

function endImport(): void {
  draft.set(undefined);
  currentImport.set(undefined);
}

signOuts.subscribe(() => startImport());
