// The roster that is hardest to pick from: its best nine tenths are not available.

import type { PlayerDraft } from '../src/domain/player-input.js';
import { bestSkill } from '../src/domain/ratings.js';
import { samplePlayers } from '../src/domain/sample.js';
import { shippedSport } from '../src/sports/shipped.js';
import { Store } from '../src/store/store.js';
import { createPlayers } from '../src/store/write/bulk-players.js';
import { changeSport } from '../src/store/write/sport.js';

const BATCH = 1_000;
/** It has other positions, so that every ranking is read. */
const SPORT = shippedSport('football');

function strengthOf({ skills }: PlayerDraft): number {
  return bestSkill(skills)?.value ?? 0;
}

/** Fills an empty database with the sample roster. A player is available only if its best value is in the lowest tenth. */
export async function seedMostlyAbsent(url: string, size: number): Promise<void> {
  const strengths = Array.from(samplePlayers(size, SPORT), strengthOf).sort((a, b) => a - b);
  const cutOff = strengths[Math.floor(size / 10)] ?? 0;
  const store = await Store.open({ url, poolSize: 2, timeoutMs: 60_000 });
  await store.migrate();
  await store.write(
    async (transaction) => {
      await changeSport(transaction, SPORT);
      await transaction.prepareForBulk();
      const batch: PlayerDraft[] = [];
      for (const draft of samplePlayers(size, SPORT)) {
        batch.push({ ...draft, available: strengthOf(draft) < cutOff });
        if (batch.length === BATCH) await createPlayers(transaction, batch.splice(0));
      }
      await createPlayers(transaction, batch);
      transaction.recordBulk();
    },
    { exclusive: true },
  );
  await store.close();
}
