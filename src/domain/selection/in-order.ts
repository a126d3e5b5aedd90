import { type Assign, bestFirst, type Pick, rate } from './ranking.js';
import { totalPlaces } from './request.js';

/** Each requirement in turn takes the best players still free that leave room for the required ones. */
export const assignInOrder: Assign = (requirements, players, required) => {
  const free = new Set(players);
  const picks: Pick[] = [];
  let openPlaces = totalPlaces(requirements) - required.size;

  for (const requirement of requirements) {
    const goal = picks.length + requirement.numberOfPlayers;
    for (const pick of [...free].map((player) => rate(player, requirement)).sort(bestFirst)) {
      if (picks.length === goal) break;
      if (!required.has(pick.player.id)) {
        if (openPlaces === 0) continue;
        openPlaces--;
      }
      picks.push(pick);
      free.delete(pick.player);
    }
  }
  return picks;
};
