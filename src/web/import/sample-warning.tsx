// Says to remove the sample players before importing, and previews the sheet again once they have gone.

import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { useLive } from '../api/live.js';
import { BeginningsDocument } from '../generated/api.js';
import { SampleNote } from '../roster/sample.js';
import type { ImportProps } from './controls.js';

export function SampleWarning({ sheet }: ImportProps): VNode | null {
  const hasSample = useLive(BeginningsDocument, {}).data?.hasSamplePlayers;
  const hadSample = useRef(hasSample);
  useEffect(() => {
    if (hadSample.current && !hasSample) sheet.refresh();
    hadSample.current = hasSample;
  }, [hasSample]);

  if (!hasSample) return null;
  return (
    <div class="note warning question">
      <strong>Remove the sample players first, or your players are mixed with them, in their sport.</strong>
      <SampleNote />
    </div>
  );
}
