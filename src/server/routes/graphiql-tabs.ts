import { rounded } from '../../domain/decimals.js';
import { exampleRequirement } from '../../domain/selection/request.js';
import type { Sport } from '../../domain/sport/sport.js';

/** GraphiQL's default tabs, with the sport's positions and skills. Run in this order, they work on an empty roster too. */
export function exampleTabs(sport: Sport): string[] {
  const { position, mainSkill } = exampleRequirement(sport);
  const { min, max, decimals } = sport.scale;
  const value = rounded(min + 0.78 * (max - min), decimals);
  return [
    `# If the server asks for a token, put it under Headers below:
# { "Authorization": "Bearer …" }
query ListPlayers {
  players(sort: [NAME_ASC], first: 20) {
    totalCount
    nodes {
      id
      name
      position
      skills {
        skill
        value
      }
    }
  }
}
`,
    `mutation CreatePlayer {
  createPlayer(
    input: { name: "Ana Silva", position: ${position.toUpperCase()}, ratings: { ${mainSkill}: ${value} } }
  ) {
    id
    name
    skills {
      skill
      value
    }
  }
}
`,
    `# On an empty roster, run CreatePlayer first.
query PickTeam {
  selectTeam(
    input: { requirements: [{ position: ${position.toUpperCase()}, mainSkill: ${mainSkill.toUpperCase()}, numberOfPlayers: 1 }] }
  ) {
    score
    picks {
      player {
        name
      }
      ratedSkill
      value
      fallback
    }
  }
}
`,
  ];
}
