import { counted } from '../../domain/counted.js';
import { SAMPLE_TEAM_NAMES } from '../../domain/sample.js';
import { seed } from '../../store/write/seed.js';
import { withStore } from '../with-store.js';

export function seedRoster(players: number): Promise<void> {
  return withStore({}, async (store) => {
    const teams = SAMPLE_TEAM_NAMES.slice(0, players);
    const wasEmpty = await store.write((transaction) => seed(transaction, players, teams), { exclusive: true });
    console.log(
      wasEmpty
        ? `Added ${counted(players, 'player')} and ${counted(teams.length, 'team')}.`
        : 'The roster has players already, so nothing was added.',
    );
  });
}
