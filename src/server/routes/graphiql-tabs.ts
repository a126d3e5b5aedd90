import { exampleRating, exampleRequirement } from '../../domain/selection/request.js';
import type { Sport } from '../../domain/sport/sport.js';

export const SUBSCRIPTION_TAB = `# Run this, and then change a player in another window.
subscription WatchPlayers {
  playerChanged {
    kind
    id
    player {
      name
    }
  }
}
`;

/** GraphiQL's default tabs, with the sport's positions and skills. Run in this order, they work on an empty roster too. */
export function exampleTabs(sport: Sport): string[] {
  const { position, mainSkill } = exampleRequirement(sport);
  const value = exampleRating(sport);
  return [
    `# If the server asks for a token, give it once in the bar above.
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
