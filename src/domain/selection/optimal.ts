import { type Assign, type Pick, rate } from './ranking.js';

/** The place of a player who is not picked. Requirements are numbered from 0. */
const BENCH = -1;

interface Candidate {
  /** For each requirement, the player as that requirement sees it, and what it is worth there. */
  readonly options: readonly { readonly pick: Pick; readonly worth: bigint }[];
  place: number;
}

/** A vacancy and how it came about: `filler` left `vacancy` to fill the one `before`. */
interface Chain {
  readonly vacancy: number;
  readonly gain: bigint;
  readonly filler?: Candidate;
  readonly before?: Chain;
}

/**
 * The best assignment overall, by successive best augmenting paths.
 *
 * Places are opened one at a time. A new place is filled from the bench, or by a picked player, whose own place is
 * then filled in the same way. Taking the chain of moves that gains most keeps the assignment the best one for the
 * places opened so far, so the last is exact. Requirements are taken by name, so their given order cannot matter.
 */
export const assignOptimally: Assign = (requirements, players, required) => {
  const byName = requirements.toSorted((a, b) => (a.mainSkill < b.mainSkill ? -1 : 1));
  const candidates = players.map(
    (player): Candidate => ({
      options: byName.map((requirement) => {
        const pick = rate(player, requirement);
        return { pick, worth: worthOf(pick, required.has(player.id)) };
      }),
      place: BENCH,
    }),
  );

  byName.forEach(({ numberOfPlayers }, vacancy) => {
    for (let opened = 0; opened < numberOfPlayers; opened++) {
      for (let link = bestChain(candidates, vacancy); link?.filler && link.before; link = link.before) {
        link.filler.place = link.before.vacancy;
      }
    }
  });
  return candidates.flatMap(({ options, place }) => options[place]?.pick ?? []);
};

/** The aims, from first to last, as the digits of one number whose base no sum of a digit can reach. */
function worthOf({ player, value, fallback }: Pick, isRequired: boolean): bigint {
  const aims = [Number(isRequired), Number(!fallback), fallback ? 0 : value, fallback ? value : 0, -player.id];
  return aims.reduce((worth, aim) => (worth << 48n) + BigInt(aim), 0n);
}

/** Bellman-Ford over the few requirements. It ends because no cycle of moves can improve a best assignment. */
function bestChain(candidates: readonly Candidate[], vacancy: number): Chain | undefined {
  const start: Chain = { vacancy, gain: 0n };
  const best = new Map([[vacancy, start]]);
  const queue = [start];

  for (const before of queue) {
    if (before.vacancy === BENCH || best.get(before.vacancy) !== before) continue;
    for (const filler of candidates) {
      const gain = before.gain + worthAt(filler, before.vacancy) - worthAt(filler, filler.place);
      const known = best.get(filler.place);
      if (known && known.gain >= gain) continue;
      const chain = { vacancy: filler.place, gain, filler, before };
      best.set(filler.place, chain);
      queue.push(chain);
    }
  }
  return best.get(BENCH);
}

function worthAt({ options }: Candidate, place: number): bigint {
  return place === BENCH ? 0n : (options[place]?.worth ?? 0n);
}
