import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { mutate, refetchAll } from '../api/client.js';
import { useLive } from '../api/live.js';
import { Button } from '../components/button.js';
import { Search } from '../components/fields.js';
import { FIRST_PAGE, Pager, pageOf, parseCursors } from '../components/pager.js';
import { Empty, Heading, Loading } from '../components/states.js';
import { CreateTeamDocument, TeamsDocument } from '../generated/api.js';
import { counted } from '../numbers.js';
import { setParams, useRoute } from '../route.js';
import { useSession } from '../sport.js';
import { NameForm } from './name-form.js';
import { TeamView } from './team.js';

const PAGE_SIZE = 24;
const NAMES_SHOWN = 4;

export function TeamsPage(): VNode {
  const { id } = useRoute();
  return id ? <TeamView id={id} /> : <TeamList />;
}

async function create(name: string): Promise<void> {
  location.hash = `#/teams/${(await mutate(CreateTeamDocument, { input: { name } })).createTeam.id}`;
}

function TeamList(): VNode {
  const { mayEdit } = useSession();
  const { params } = useRoute();
  const [isAdding, setAdding] = useState(false);
  const q = params.get('q') ?? '';
  const { data, problem } = useLive(TeamsDocument, {
    filter: { q: q.trim() || undefined },
    ...pageOf(parseCursors(params), PAGE_SIZE),
  });
  const isEmpty = data?.teams.nodes.length === 0;

  return (
    <>
      <Heading title="Teams">
        {mayEdit && <Button icon="add" label="New team" onClick={() => setAdding(true)} />}
      </Heading>
      {isAdding && <NameForm name="" onSave={create} onClose={() => setAdding(false)} />}
      <Search label="Search teams" value={q} onChange={(text) => setParams({ ...FIRST_PAGE, q: text })} />
      {!data && <Loading what="teams" problem={problem} onRetry={refetchAll} />}
      {isEmpty && q && <Empty>No team matches “{q}”.</Empty>}
      {isEmpty && !q && (
        <Empty>
          No team is saved yet. <a href="#/pick">Pick one.</a>
        </Empty>
      )}
      <ul class="team-cards">
        {data?.teams.nodes.map(({ id, name, players }) => (
          <li key={id}>
            <a class="card" href={`#/teams/${id}`}>
              <h2>
                <bdi>{name}</bdi>
              </h2>
              <p>{counted(players.length, 'player')}</p>
              <p class="muted">
                {players
                  .slice(0, NAMES_SHOWN)
                  .map((player) => player.name)
                  .join(', ')}
                {players.length > NAMES_SHOWN && '…'}
              </p>
            </a>
          </li>
        ))}
      </ul>
      {data && <Pager info={data.teams.pageInfo} onPage={(to) => setParams(to, { push: true })} />}
    </>
  );
}
