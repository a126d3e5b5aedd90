// `teamsheet sides`: turns its arguments into a `splitSides` query, and prints the sides.

import { OVERALL } from '../../domain/sport/sport.js';
import { operationRunner, type RunOperation, runInTransaction } from '../../graphql/built-in-operations.js';
import { canonicalName, type Named, type PoolOptions, poolInput } from '../lookup.js';
import { withStore } from '../with-store.js';

const SPLIT =
  'query ($split: SplitInput) { splitSides(input: $split) { gap proven sides { total average players { id name } } } }';
const SAVE =
  'mutation ($names: [String!]!, $split: SplitInput) { createSides(input: { names: $names, split: $split }) { id name } }';

interface SidesOptions extends PoolOptions {
  readonly by?: string;
  readonly seed?: number;
  readonly save?: string;
  readonly json?: boolean;
}

interface PrintedSplit {
  readonly gap: number;
  readonly proven: boolean;
  readonly sides: readonly { readonly total: number; readonly players: readonly Named[] }[];
}

export function sides(count: number, options: SidesOptions): Promise<void> {
  const { seed, save, json } = options;
  return withStore({ mustExist: true, onlyReads: save === undefined }, async (context) => {
    const { sport } = await context.store.sport.current();
    const skill = canonicalName(sport.skills, options.by ?? OVERALL).toLowerCase();
    const by = skill === OVERALL ? undefined : skill.toUpperCase();
    const run = operationRunner(context);
    const input = { sides: count, ...(await poolInput(run, options)), by, seed };
    const deal = async (run: RunOperation) => ({
      split: (await run<{ splitSides: PrintedSplit }>(SPLIT, { split: input })).splitSides,
      saved:
        save === undefined
          ? undefined
          : (await run<{ createSides: Named[] }>(SAVE, { split: input, names: save.split(',') })).createSides,
    });
    const { split, saved } = await (save === undefined ? deal(run) : runInTransaction(context, deal));

    if (json) return console.log(JSON.stringify({ ...split, saved }, null, 2));
    for (const [index, { total, players }] of split.sides.entries())
      console.log(
        `${saved?.[index]?.name ?? `Side ${index + 1}`} (${total})\n${players.map(({ name }) => `- ${name}\n`).join('')}`,
      );
    console.log(`Gap: ${split.gap}${split.proven ? '' : ' (the least found in the time)'}`);
    if (saved) console.log(`Saved as teams ${saved.map(({ id }) => id).join(', ')}.`);
  });
}
