// Changes the roster's sport for another, or edits it.

import type { VNode } from 'preact';
import { useLive } from '../api/live.js';
import { NeedsRole } from '../components/needs-role.js';
import { Heading, Loading, OutOfDate } from '../components/states.js';
import { SportDetailsDocument } from '../generated/api.js';
import { SampleNote } from '../roster/sample.js';
import { titleOf, useSession } from '../sport.js';
import { ChooseSport } from './choose-sport.js';
import { SportForm } from './sport-form.js';

export function SportPage(): VNode {
  const { sport, mayEdit, mayDelete: isAdmin } = useSession();
  const live = useLive(SportDetailsDocument, {});
  return (
    <>
      <Heading title="Sport" detail={titleOf(sport.name)} />
      <section class="card stack tight another-sport">
        <h2>Choose another sport</h2>
        <ChooseSport />
        <SampleNote />
      </section>
      {!mayEdit && <NeedsRole who="editor" to="add positions and skills, or to widen the scale" />}
      {mayEdit && !isAdmin && (
        <div>
          <p>You can add positions and skills, and widen the scale.</p>
          <NeedsRole who="admin" to="rename or remove anything, or to change the rest" />
        </div>
      )}
      <OutOfDate live={live} />
      {live.data ? <SportForm sport={live.data.sport} /> : <Loading what="the sport" problem={live.problem} />}
    </>
  );
}
