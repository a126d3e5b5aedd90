/** What GraphiQL opens on. Run in this order, they work on an empty roster too. */
export const EXAMPLE_TABS: readonly string[] = [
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
    input: { name: "Ana Silva", position: DEFENDER, ratings: { defense: 85, speed: 78 } }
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
    input: { requirements: [{ position: DEFENDER, mainSkill: SPEED, numberOfPlayers: 1 }] }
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
