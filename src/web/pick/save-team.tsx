// Saves the line-up that is on show: as a new team, or over the saved one that is being edited.

import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { mutate } from '../api/client.js';
import { ApiError } from '../api/error.js';
import { useLive } from '../api/live.js';
import { Button } from '../components/button.js';
import { NeedsRole } from '../components/needs-role.js';
import { toast } from '../components/toast.js';
import { CreateTeamDocument, type LineupEntryInput, OneTeamDocument, UpdateTeamDocument } from '../generated/api.js';
import { aWeekAfter, type DatedName, parseDatedName } from '../lineup/dated-name.js';
import type { Lineup } from '../lineup/lineup.js';
import type { Sheet } from '../lineup/sheet.js';
import { setParams, useRoute } from '../route.js';
import { type SportInfo, useSession } from '../sport.js';
import { useDraft } from '../stored-value.js';
import { NameFields, useNameSubmit } from '../teams/name-form.js';
import { digestOf, entriesOf, type SavedTeam } from '../teams/saved-lineup.js';

export const NO_SOURCE = { edit: null, copy: null, was: null };

/** The name that the line-up will have, and the saved team that it was opened from. */
export interface Saving {
  readonly source: SavedTeam | undefined;
  readonly isEditing: boolean;
  readonly isLoading: boolean;
  readonly title: DatedName;
  setTitle(title: DatedName | undefined): void;
}

export function useSaving(): Saving {
  const { params } = useRoute();
  const id = params.get('edit') ?? params.get('copy') ?? '';
  const { data, isStale } = useLive(OneTeamDocument, { id }, { pause: !id });
  const source = (id && !isStale && data?.team) || undefined;
  const [draft, setTitle] = useDraft<DatedName>(`line-up ${id}`);
  const { name, date } = parseDatedName(source?.name ?? '');
  const isEditing = params.has('edit') && source !== undefined;
  const title = draft ?? { name, date: isEditing ? date : aWeekAfter(date) };
  return { source, isEditing, isLoading: id !== '' && (!data || isStale), title, setTitle };
}

function toEntries({ starters }: Lineup, sheet: Sheet, { skills }: SportInfo): LineupEntryInput[] {
  const placed = starters.map(({ id, position, skill }, index) => ({
    player: id,
    position: position.toUpperCase() || null,
    skill: skills.some(({ name }) => name === skill) ? skill.toUpperCase() : null,
    number: sheet.starters[index]?.number ?? null,
  }));
  const bench = sheet.bench.map(({ id, number = null }) => ({ player: id, bench: true, skill: null, number }));
  return [...placed.filter(({ player }) => player), ...bench];
}

interface SaveTeamProps {
  readonly saving: Saving;
  readonly formation: string;
  readonly lineup: Lineup;
  readonly sheet: Sheet;
  readonly isStale: boolean;
}

export function SaveTeam({ saving, formation, lineup, sheet, isStale }: SaveTeamProps): VNode {
  const { mayEdit, sport } = useSession();
  const { params } = useRoute();
  const { source, isEditing, title, setTitle } = saving;

  /** The team as it was before the first attempt to save it, whose answer may have been lost. */
  const original = useRef<SavedTeam>();

  async function update(stored: SavedTeam, input: { name: string; lineup: LineupEntryInput[] }): Promise<void> {
    const { id, version } = stored;
    const digest = digestOf(stored.name, entriesOf(stored));
    if (![params.get('was') ?? digest, digestOf(input.name, input.lineup)].includes(digest)) {
      setParams({ was: digest });
      original.current = undefined;
      throw new ApiError(
        `“${stored.name}” has been changed since you opened it. Save again to replace that change with yours.`,
      );
    }
    original.current ??= stored;
    const before = original.current;
    // A formation that the sport has lost stays with the team, until another is chosen.
    const isLost = !formation && !sport.formations.some(({ name }) => name === stored.formation);
    const changes = { ...input, formation: isLost ? stored.formation : formation || null };
    const { updateTeam } = await mutate(UpdateTeamDocument, { id, input: changes, version });
    const undone = { name: before.name, formation: before.formation, lineup: entriesOf(before) };
    toast(`${sheet.name} is saved.`, () =>
      mutate(UpdateTeamDocument, { id, input: undone, version: updateTeam.version }),
    );
  }

  function makeNew(): void {
    setTitle(title);
    setParams({ ...NO_SOURCE, copy: source?.id });
  }

  const { error, isBusy, submit } = useNameSubmit(title, async (name) => {
    if (isStale) throw new ApiError('The team on show is out of date, so it was not saved.');
    const entries = toEntries(lineup, sheet, sport);
    let id = source?.id;
    if (source && isEditing) await update(source, { name, lineup: entries });
    else {
      const input = { name, kind: 'LINEUP', formation: formation || null, lineup: entries } as const;
      id = (await mutate(CreateTeamDocument, { input }, { form: 'line-up' })).createTeam.id;
      toast(`${sheet.name} is saved.`);
    }
    setTitle(undefined);
    if (!location.hash.startsWith('#/pick')) return;
    setParams(NO_SOURCE);
    location.hash = `#/teams/${id}`;
  });

  return (
    <form class="stack tight" aria-label="Name and date" onSubmit={submit}>
      <NameFields title={title} hasDate error={error} onChange={setTitle} />
      {!mayEdit && <NeedsRole who="editor" to="save a team" />}
      {params.has('edit') && !source && !saving.isLoading && (
        <p class="note warning">The line-up that you were editing has been deleted. You can save this as a new one.</p>
      )}
      {mayEdit && (
        <div class="actions">
          <Button
            label={isEditing ? 'Save changes' : 'Save team'}
            type="submit"
            class="primary"
            aria-disabled={isBusy}
          />
          {isEditing && <Button label="Make it a new team" onClick={makeNew} />}
        </div>
      )}
    </form>
  );
}
