const KIB = 1024;
const MIB = 1024 * KIB;

/** Every fixed limit. docs/access.md lists them for users. */
export const LIMITS = {
  headerBytes: 128 * KIB,
  bodyBytes: MIB,
  importBytes: 200 * MIB,
  workbookBytes: 100 * MIB,
  columns: 2_000,
  workbookTexts: 2_000_000,
  rowsMatchedByName: 500_000,
  /** Players and rows that share one name, where an import must match them. */
  namesakes: 10_000,
  teamsInImport: 100_000,
  rememberedReadings: 10_000,
  /** Unless REQUEST_TIMEOUT_MS is longer. */
  importMs: 60 * 60 * 1000,
  jsonDepth: 64,

  nameLength: 200,
  tags: 20,
  tagLength: 50,
  listedTags: 1_000,
  positions: 50,
  skills: 100,
  aliases: 50,
  formations: 100,
  decimals: 2,
  /** Either side of 0. The score of the largest team then still fits GraphQL's `Int`. */
  skillValue: 10_000_000,
  cost: 1_000_000_000_000,
  shirtNumber: 999,
  picks: 200,
  candidates: 50_000,
  /** Candidates, times the skills that the requirements name. */
  candidateRatings: 3_000_000,
  candidateMemberships: 1_000_000,
  quotas: 20,
  groups: 100,
  alternatives: 10,
  sides: 12,
  periods: 12,
  periodsPlayed: 10_000,
  playersInRotation: 40,
  solves: 10,
  waitingSolves: 8,
  /** Unless SOLVE_TIMEOUT_MS is set. */
  solveMs: 10_000,
  playersOnTeam: 200,
  teamsPerPlayer: 1_000,

  defaultPageSize: 50,
  pageSize: 500,
  objects: 50_000,
  identifiers: 250_000,
  fieldValues: 1_000_000,
  /** The ratings and memberships that are loaded with a response's players and teams. */
  loadedParts: 2_000_000,
  searches: 100,

  queryDepth: 15,
  queryTokens: 50_000,
  queryFields: 10_000,
  queryAliases: 1_000,
  queryFragments: 200,
  repeatedFieldPairs: 10_000,
  aliasLength: 100,
  /** Each variable counts as often as it is used, and only if that is more than once. */
  repeatedVariableCharacters: 2 * MIB,
  batchedRequests: 25,
  persistedQueries: 1_000,
  persistedCharacters: 4 * MIB,
  includeDepth: 8,
  includePaths: 200,

  sortKeys: 20,
  filterDepth: 10,
  filterConditions: 100,
  filterText: 1_000,
  listValues: 5_000,
  operations: 1_000,

  idempotencyKeyLength: 255,
  idempotencyHours: 24,
  undoDays: 30,
  waitingEvents: 1_000,
  subscriptions: 2_000,
  subscriptionsPerSocket: 100,
} as const;
