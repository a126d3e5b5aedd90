import { parseRequirement } from '../../domain/selection/request.js';
import { transact } from '../../graphql/context.js';
import { fixedRunner, requirementVariables, runWithin } from '../../graphql/fixed.js';
import { Operations } from '../../graphql/operations.js';
import { createSchema } from '../../graphql/schema.js';
import { table } from '../text.js';
import { withStore } from '../with-store.js';

const SELECT = `query ($input: SelectionInput!) {
  selectTeam(input: $input) { score picks { position mainSkill ratedSkill value fallback player { id name } } }
}`;
const SAVE =
  'mutation ($name: String!, $input: SelectionInput!) { createTeam(input: { name: $name, selection: $input }) { id name } }';

interface Sheet {
  readonly score: number;
  readonly picks: readonly {
    readonly position: string;
    readonly mainSkill: string;
    readonly ratedSkill: string;
    readonly value: number;
    readonly fallback: boolean;
    readonly player: { readonly id: string; readonly name: string };
  }[];
}

export function pick(words: readonly string[], { optimal, save }: { optimal?: boolean; save?: string }): Promise<void> {
  const requirements = words.flatMap((word) => word.split(',')).map(parseRequirement);
  const input = { requirements: requirementVariables(requirements), strategy: optimal ? 'OPTIMAL' : 'IN_ORDER' };

  return withStore(
    async (visit) => {
      const operations = new Operations(createSchema());
      if (save === undefined)
        return print((await fixedRunner(operations, visit)<{ selectTeam: Sheet }>(SELECT, { input })).selectTeam);

      // Both in one transaction, so that the sheet printed is the team saved.
      const [{ selectTeam }, { createTeam }] = await transact(
        visit,
        async (context) =>
          [
            await runWithin<{ selectTeam: Sheet }>(operations, context, SELECT, { input }),
            await runWithin<{ createTeam: { id: string; name: string } }>(operations, context, SAVE, {
              input,
              name: save,
            }),
          ] as const,
      );
      print(selectTeam);
      console.log(`Saved as team ${createTeam.id}, "${createTeam.name}".`);
    },
    { mustExist: true },
  );
}

function print({ picks, score }: Sheet): void {
  const rows = picks.map(({ position, mainSkill, ratedSkill, value, fallback, player }) => [
    position.toLowerCase(),
    mainSkill.toLowerCase(),
    player.id,
    player.name,
    String(value),
    fallback ? `fallback, by ${ratedSkill.toLowerCase()}` : '',
  ]);
  console.log(`${table([['Position', 'Skill', 'Id', 'Player', 'Value', ''], ...rows])}\n\nScore: ${score}`);
}
