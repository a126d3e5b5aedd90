// The controls for how to split.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Checkbox, DebouncedField, numberOptions, optionsOf, Select } from '../components/fields.js';
import { toggled, useRoute } from '../route.js';
import { OVERALL, useSession } from '../sport.js';
import { BAD_SLACK, SLACK_LABEL } from './deal.js';
import { Pairs } from './pairs.js';
import { formatTags, MAX_SIDES, type OptionProps } from './settings.js';
import { Unlike } from './unlike.js';

/** The server's limit. */
const MAX_SPREAD = 20;

export function SplitOptions(props: OptionProps): VNode {
  const { settings, onChange } = props;
  const { count, by, isByAverage, spread, unlike, slack } = settings;
  const { params } = useRoute();
  const skills = useSession().sport.skills.filter(({ name }) => name !== OVERALL);
  // On a phone the options are above the sides, which they would push off the screen.
  const [isOpen, setOpen] = useState(() => matchMedia('(width >= 48rem)').matches);
  const inUse = [isByAverage, unlike.length > 0, slack !== 0, ...spread].filter(Boolean).length;

  return (
    <section class="card settings split-options" aria-label="How to split">
      <div class="controls">
        <Select
          label="Number of sides"
          value={String(count)}
          options={numberOptions(2, MAX_SIDES)}
          onChange={(sides) => onChange({ sides })}
        />
        {skills.length > 0 && (
          <Select
            label="Even out"
            value={by?.toLowerCase() ?? ''}
            options={[['', 'Overall'], ...optionsOf(skills)]}
            onChange={(name) => onChange({ by: name })}
          />
        )}
      </div>
      <Pairs {...props} />
      <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>Balance and variety {inUse > 0 && <span class="count">{inUse}</span>}</summary>
        <div class="stack tight">
          <Checkbox checked={isByAverage} onChange={(isOn) => onChange({ even: isOn ? 'average' : null })}>
            <span class="who">
              Compare by averages <small>For when the larger side has a substitute</small>
            </span>
          </Checkbox>
          <Unlike {...props} />
          <DebouncedField
            label={SLACK_LABEL}
            inputMode="decimal"
            placeholder="0"
            value={params.get('slack') ?? ''}
            error={Number.isNaN(slack) ? BAD_SLACK : undefined}
            onChange={(text) => onChange({ slack: text })}
          />
          <small>A few points more than the closest gap leave more ways to mix the sides.</small>
          <Spread {...props} />
        </div>
      </details>
    </section>
  );
}

function Spread({ settings: { spread }, playing, onChange }: OptionProps): VNode {
  // Tags match in any letter case. The chosen spelling comes last, and so is the one that is listed.
  const all = [...playing.flatMap(({ tags }) => tags), ...spread];
  const tags = [...new Map(all.map((tag) => [tag.toLowerCase(), tag])).values()].sort((a, b) => a.localeCompare(b));
  return (
    <fieldset class="spread">
      <legend>Spread a tag evenly</legend>
      {tags.length === 0 && <small>Nobody who is playing has a tag. Add tags on the roster.</small>}
      {tags.map((tag) => (
        <Checkbox
          key={tag}
          checked={spread.includes(tag)}
          disabled={spread.length >= MAX_SPREAD && !spread.includes(tag)}
          onChange={(isOn) => onChange({ spread: formatTags(toggled(spread, tag, isOn)) })}
        >
          <bdi>{tag}</bdi>
        </Checkbox>
      ))}
      {spread.length >= MAX_SPREAD && <small>No more than {MAX_SPREAD} tags can be spread.</small>}
    </fieldset>
  );
}
