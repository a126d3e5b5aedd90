// One saved team: its drawing, its players' places and shirt numbers, and its team sheet.

import type { VNode } from 'preact';
import { mutate } from '../api/client.js';
import { ApiError } from '../api/error.js';
import { type Live, useLive } from '../api/live.js';
import { ActionButton } from '../components/action-button.js';
import { Button } from '../components/button.js';
import { Select } from '../components/fields.js';
import { NeedsRole } from '../components/needs-role.js';
import { Empty, Heading, Loading, Notices, OutOfDate } from '../components/states.js';
import { attempt, toast } from '../components/toast.js';
import {
  DeleteTeamDocument,
  OneTeamDocument,
  RestoreTeamDocument,
  type TeamKind,
  UpdateTeamDocument,
} from '../generated/api.js';
import { type DatedName, formatDay, parseDatedName } from '../lineup/dated-name.js';
import { StillPitch } from '../lineup/pitch.js';
import { placeWithin, sectionsOf, sharedNumbers, sheetOf, wearersOf } from '../lineup/sheet.js';
import { useSquadsOf } from '../lineup/squads.js';
import { PrintedSheet, ShareSheet } from '../lineup/team-sheet.js';
import { counted } from '../numbers.js';
import { hashOf } from '../route.js';
import { useSession } from '../sport.js';
import { useDraft } from '../stored-value.js';
import { AddMembers, MemberLine } from './members.js';
import { NameForm } from './name-form.js';
import { digestOf, entriesOf, isLineup, KINDS, lineupOfTeam, pickHashOf, type SavedTeam } from './saved-lineup.js';
import { useShirtNumbers } from './shirt-number.js';

export function TeamView({ id }: { id: string }): VNode {
  const live = useLive(OneTeamDocument, { id });
  if (!live.data) return <Loading what="the team" problem={live.problem} />;
  if (live.data.team) return <TeamDetails team={live.data.team} live={live} />;
  return (
    <>
      <Heading title="No such team" />
      <Empty>
        It may be among the <a href="#/deleted">deleted teams</a>. <a href="#/teams">See all teams.</a>
      </Empty>
    </>
  );
}

function TeamDetails({ team, live }: { team: SavedTeam; live: Live<unknown> & { asOf: number } }): VNode {
  const { mayEdit, sport } = useSession();
  /** `was` is the name as it was when renaming began. */
  const [renaming, setRenaming] = useDraft<DatedName & { was: string }>(`name of team ${team.id}`);
  const shirtOf = useShirtNumbers();
  const { id, kind, memberships } = team;
  const members = new Map(memberships.map((member) => [member.player.id, member]));
  const { name, date } = parseDatedName(team.name);
  const sheet = sheetOf(
    {
      name,
      date: date
        ? formatDay(date)
        : kind === 'SQUAD'
          ? `As of ${formatDay(new Date())}`
          : `Saved on ${formatDay(team.createdAt)}`,
      formation: team.formation ?? '',
      lineup: lineupOfTeam(team, sport),
      players: new Map(memberships.map(({ player }) => [player.id, player])),
      numberOf(player) {
        const member = members.get(player);
        return member && shirtOf(member);
      },
    },
    sport,
  );

  async function rename(name: string): Promise<void> {
    if (!renaming || name === team.name) return;
    if (team.name === renaming.was)
      return void (await mutate(UpdateTeamDocument, { id, input: { name }, version: team.version }));
    setRenaming({ ...renaming, was: team.name });
    throw new ApiError(`It has just been named “${team.name}”. Save again to use your name.`);
  }

  const facts = [KINDS[kind], date && formatDay(date), sheet.formation, counted(memberships.length, 'player')];
  return (
    <>
      <Heading title={name} detail={facts.filter(Boolean).join(' · ')}>
        <PickLinks team={team} />
        {mayEdit && <Button icon="edit" label="Rename" onClick={() => setRenaming({ name, date, was: team.name })} />}
      </Heading>
      {renaming && (
        <NameForm
          title={renaming}
          hasDate={kind !== 'SQUAD' || date !== ''}
          onChange={(title) => setRenaming({ ...renaming, ...title })}
          onSave={rename}
          onClose={() => setRenaming(undefined)}
        />
      )}
      <OutOfDate live={live} />
      <ShareSheet sheet={sheet} />
      <div class="columns">
        <section class="card stack tight" aria-label="Players">
          {memberships.length === 0 && <Empty>Nobody is on this team yet.</Empty>}
          {sectionsOf(sheet).map((section) => (
            <div key={section.label}>
              {section.label && <h2 class="section">{section.label}</h2>}
              <ul class="lines" aria-label={section.label || undefined}>
                {section.entries.map((entry) => {
                  const member = members.get(entry.id);
                  const place = placeWithin(section, entry);
                  const sharesNumber = wearersOf(sheet, entry.number).length > 1;
                  if (member)
                    return <MemberLine key={member.id} {...{ team, member, place, sharesNumber }} asOf={live.asOf} />;
                  return (
                    <li key={entry.seat} class="muted">
                      Vacant{place && ` (${place})`}
                    </li>
                  );
                })}
              </ul>
            </div>
          ))}
          <Notices notices={sharedNumbers(sheet)} />
        </section>
        <div class="stack beside">
          <StillPitch sheet={sheet} />
          {mayEdit ? <AddMembers team={team} /> : <NeedsRole who="editor" to="change this team" />}
          {mayEdit && <KindAndDelete team={team} />}
        </div>
      </div>
      <PrintedSheet sheet={sheet} />
    </>
  );
}

function PickLinks({ team }: { team: SavedTeam }): VNode {
  const { sport } = useSession();
  const { id, kind, memberships } = team;
  const squads = useSquadsOf(isLineup(team) ? memberships.map(({ player }) => player.id) : []);
  const from = squads.main?.id;
  const links = [
    ...(isLineup(team)
      ? [
          [
            'Edit line-up',
            pickHashOf(team, sport, { team: from, edit: id, was: digestOf(team.name, entriesOf(team)) }),
          ],
          ['Copy for next week', pickHashOf(team, sport, { team: from, copy: id })],
        ]
      : []),
    ...(kind === 'LINEUP'
      ? []
      : [
          ['Pick from this team', hashOf('pick', { team: id })],
          ['Split it into sides', hashOf('sides', { team: id })],
        ]),
  ];
  return (
    <>
      {links.map(([label, href]) => (
        <a key={label} class="button" href={href}>
          {label}
        </a>
      ))}
    </>
  );
}

function KindAndDelete({ team: { id, name, kind, version } }: { team: SavedTeam }): VNode {
  const { mayDelete } = useSession();
  const setKind = (to: TeamKind): Promise<unknown> => mutate(UpdateTeamDocument, { id, input: { kind: to } });

  async function remove(): Promise<void> {
    await mutate(DeleteTeamDocument, { id, version });
    if (location.hash.startsWith(`#/teams/${id}`)) location.replace('#/teams');
    toast(`${name} is deleted.`, () => mutate(RestoreTeamDocument, { id }));
  }

  return (
    <section class="card stack tight" aria-label="About this team">
      <Select
        label="Kind of team"
        value={kind}
        options={Object.entries(KINDS)}
        onChange={(to) => attempt(() => setKind(to as TeamKind))}
      />
      <p class="muted">Only squads are picked from, count as clubs, and are in imports and exports.</p>
      {mayDelete ? (
        <ActionButton label="Delete team" class="quiet danger" onAction={remove} />
      ) : (
        <NeedsRole who="admin" to="delete a team" />
      )}
    </section>
  );
}
