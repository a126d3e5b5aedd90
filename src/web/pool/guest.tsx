// Adds a guest on the spot: a player who is tagged `guest`, and who joins the team that is being chosen from.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { mutate } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import { releaseResults } from '../api/held.js';
import { forgetKey } from '../api/idempotency.js';
import { useLive } from '../api/live.js';
import { Button } from '../components/button.js';
import { optionsOf, Select, TextField } from '../components/fields.js';
import { ProblemNote } from '../components/states.js';
import { toast } from '../components/toast.js';
import { CreatePlayerDocument, PlayerCountDocument } from '../generated/api.js';
import { formatNumber } from '../numbers.js';
import { type FormValues, fieldErrors, toInput, validate } from '../roster/player-values.js';
import { defaultPosition, OVERALL, useSession } from '../sport.js';
import { useDraft } from '../stored-value.js';
import { tickLocally } from './ticks.js';

const FORM = 'guest';

export function AddGuest({ team }: { team: string }): VNode {
  const { sport } = useSession();
  const [draft, setDraft] = useDraft<{ name: string; position: string; rating: string }>(FORM);
  const [errors, setErrors] = useState<FormValues>({});
  const [isBusy, setBusy] = useState(false);
  const typed = draft?.name.trim();
  const namesakes = useLive(PlayerCountDocument, { filter: { name: { eq: typed } } }, { pause: !typed });
  if (!draft) {
    const position = defaultPosition(sport);
    return (
      <Button
        icon="add"
        label="Add a guest"
        class="quiet"
        onClick={() => setDraft({ name: '', position, rating: '' })}
      />
    );
  }

  const { name, position, rating } = draft;
  const hasOverall = sport.skills.some((skill) => skill.name === OVERALL);
  const skills = hasOverall ? [OVERALL.toUpperCase()] : sport.skills.map((skill) => skill.name.toUpperCase());
  const close = (): void => {
    setErrors({});
    setDraft(undefined);
    forgetKey(FORM);
  };

  async function save(event: Event): Promise<void> {
    event.preventDefault();
    const player = toInput({ name, position, ...Object.fromEntries(skills.map((skill) => [skill, rating])) }, sport);
    const input = { ...player, tags: ['guest'], teams: team ? [team] : [] };
    const invalid = validate(input, sport);
    setErrors(invalid);
    if (isBusy || Object.keys(invalid).length > 0) return;
    setBusy(true);
    try {
      const { createPlayer } = await mutate(CreatePlayerDocument, { input }, { form: FORM });
      tickLocally({ [createPlayer.id]: true });
      releaseResults();
      toast(`${name.trim()} is playing, as a guest.`);
      close();
    } catch (error) {
      setErrors(fieldErrors(error as ApiError, input));
    }
    setBusy(false);
  }

  return (
    <form class="stack tight guest" aria-label="New guest" onSubmit={save}>
      <TextField
        label="Guest’s name"
        isAutoFocused={name === ''}
        value={name}
        error={errors.name}
        onChange={(text) => setDraft({ ...draft, name: text })}
      />
      {typed && !namesakes.isStale && Boolean(namesakes.data?.players.totalCount) && (
        <p class="note warning">The roster has a player of this name already.</p>
      )}
      <div class="controls">
        <Select
          label="Position"
          value={position}
          error={errors.position}
          options={optionsOf(sport.positions)}
          onChange={(chosen) => setDraft({ ...draft, position: chosen })}
        />
        <TextField
          label={hasOverall ? 'Rating' : 'Every rating'}
          inputMode={sport.scale.min < 0 ? undefined : 'decimal'}
          placeholder={`${formatNumber(sport.scale.min)} to ${formatNumber(sport.scale.max)}`}
          value={rating}
          error={errors[skills[0] ?? ''] ?? errors.skills}
          onChange={(text) => setDraft({ ...draft, rating: text })}
        />
      </div>
      {errors.form && <ProblemNote message={errors.form} />}
      <div class="actions">
        <Button label="Add the guest" type="submit" class="primary" aria-disabled={isBusy} />
        <Button label="Cancel" onClick={close} />
      </div>
    </form>
  );
}
