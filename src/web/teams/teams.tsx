import type { VNode } from 'preact';
import { mutate, retryAll } from '../api/client.js';
import { forgetKey } from '../api/idempotency.js';
import { useLive } from '../api/live.js';
import { Button } from '../components/button.js';
import { Search, Select } from '../components/fields.js';
import { NeedsRole } from '../components/needs-role.js';
import { FIRST_PAGE, Pager, pageOf, parseCursors } from '../components/pager.js';
import { Empty, Heading, Loading, OutOfDate } from '../components/states.js';
import { CreateTeamDocument, type TeamKind, TeamsDocument, type TeamsQuery } from '../generated/api.js';
import { type DatedName, formatDay, parseDatedName } from '../lineup/dated-name.js';
import { counted } from '../numbers.js';
import { setParams, useRoute } from '../route.js';
import { titleOf, useSession } from '../sport.js';
import { useDraft } from '../stored-value.js';
import { NameForm } from './name-form.js';
import { KINDS } from './saved-lineup.js';
import { TeamView } from './team.js';

const PAGE_SIZE = 24;
const NAMES_SHOWN = 4;
const FORM = 'new team';

export function TeamsPage(): VNode {
  const { id } = useRoute();
  return id ? <TeamView id={id} /> : <TeamList />;
}

async function create(name: string): Promise<void> {
  const { createTeam } = await mutate(CreateTeamDocument, { input: { name } }, { form: FORM });
  location.hash = `#/teams/${createTeam.id}`;
}

function TeamList(): VNode {
  const { mayEdit } = useSession();
  const { params } = useRoute();
  const [draft, setDraft] = useDraft<DatedName>(FORM);
  const q = params.get('q') ?? '';
  const kind = (Object.keys(KINDS) as TeamKind[]).find((each) => each === params.get('kind'));
  const live = useLive(TeamsDocument, {
    filter: { q: q.trim() || undefined, kind: kind && { eq: kind } },
    // A season has many line-ups and sides, of which the latest is usually wanted.
    sort: kind === 'SQUAD' ? 'NAME_ASC' : 'ID_DESC',
    ...pageOf(parseCursors(params), PAGE_SIZE),
  });
  const { nodes, pageInfo } = live.data?.teams ?? {};

  function closeForm(): void {
    setDraft(undefined);
    forgetKey(FORM);
  }

  return (
    <>
      <Heading title="Teams">
        <a class="button" href="#/deleted">
          Deleted teams
        </a>
        {mayEdit && <Button icon="add" label="New team" onClick={() => setDraft(draft ?? { name: '', date: '' })} />}
      </Heading>
      {!mayEdit && <NeedsRole who="editor" to="add a team" />}
      {draft && <NameForm title={draft} onChange={setDraft} onSave={create} onClose={closeForm} />}
      <div class="controls">
        <Search label="Search teams" value={q} onChange={(text) => setParams({ ...FIRST_PAGE, q: text })} />
        <Select
          label="Show"
          hidesLabel
          value={kind ?? ''}
          options={[['', 'All teams'], ...Object.entries(KINDS).map(([value, label]) => [value, `${label}s`] as const)]}
          onChange={(value) => setParams({ ...FIRST_PAGE, kind: value }, { push: true })}
        />
      </div>
      {!nodes && <Loading what="teams" problem={live.problem} onRetry={retryFromFirstPage} />}
      <OutOfDate live={live} />
      {nodes?.length === 0 && (
        <Empty>
          {q || kind ? (
            'No team matches.'
          ) : (
            <>
              No team is saved yet. <a href="#/pick">Pick one.</a>
            </>
          )}
        </Empty>
      )}
      <ul class="team-cards">
        {nodes?.map((team) => (
          <TeamCard key={team.id} team={team} />
        ))}
      </ul>
      {pageInfo && <Pager info={pageInfo} onPage={(to) => setParams(to, { push: true })} />}
    </>
  );
}

function TeamCard({ team }: { team: TeamsQuery['teams']['nodes'][number] }): VNode {
  const { id, kind, formation, players } = team;
  const { name, date } = parseDatedName(team.name);
  return (
    <li>
      <a class="card" href={`#/teams/${id}`}>
        <h2>
          <bdi>{name}</bdi>
        </h2>
        {(date || kind !== 'SQUAD') && <p>{date ? formatDay(date) : `Saved on ${formatDay(team.createdAt)}`}</p>}
        <p>{[KINDS[kind], titleOf(formation ?? ''), counted(players.length, 'player')].filter(Boolean).join(' · ')}</p>
        <p class="muted">
          {players
            .slice(0, NAMES_SHOWN)
            .map((player) => player.name)
            .join(', ')}
          {players.length > NAMES_SHOWN && '…'}
        </p>
      </a>
    </li>
  );
}

/** The error may come from a stale cursor in an old link. */
function retryFromFirstPage(): void {
  setParams(FIRST_PAGE);
  retryAll();
}
