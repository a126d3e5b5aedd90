# The schema of the default sport. Resolvers see positions and skills as plain text, so their types hold for any other.
schema: dist/schema.graphql
generates:
  src/graphql/generated/types.ts:
    plugins:
      - typescript
      - typescript-resolvers
    config:
      useTypeImports: true
      enumsAsTypes: true
      useIndexSignature: true
      immutableTypes: true
      contextType: ../context.js#RequestContext
      strictScalars: true
      scalars:
        ID: { input: string, output: number | string }
        DateTime: string
        RequirementText: ../../domain/selection/request.js#Requirement
      enumValues:
        Position: ../../domain/sport/sport.js#Position
        SkillName: ../../domain/sport/sport.js#SkillName
      mapperTypeSuffix: Model
      mappers:
        Player: ../../domain/entities.js#Player
        Ratings: ../../domain/ratings.js#Ratings
        Sport: ../resolvers/sport.js#VersionedSport
        Skill: ../../domain/entities.js#Skill
        Team: ../../domain/entities.js#Team
        Membership: ../../domain/entities.js#Membership
        DeletedPlayer: ../../domain/entities.js#DeletedPlayer
        DeletedTeam: ../../domain/entities.js#DeletedTeam
        SelectionPick: ../../domain/selection/ranking.js#Pick
        Selection: ../resolvers/selection.js#AskedSelection
        Split: ../../domain/sides/sides.js#Split
        Side: ../../domain/sides/sides.js#Side
        PlayerEvent: ../../store/changes.js#Change
        TeamEvent: ../../store/changes.js#Change
        PageInfo: ../../store/read/page.js#ItemPage<unknown>
        PlayerConnection: ../resolvers/lookups.js#LazyList<PlayerModel>
        SkillConnection: ../resolvers/lookups.js#LazyList<SkillModel>
        TeamConnection: ../resolvers/lookups.js#LazyList<TeamModel>
        MembershipConnection: ../resolvers/lookups.js#LazyList<MembershipModel>
        DeletedPlayerConnection: ../resolvers/lookups.js#LazyList<DeletedPlayerModel>
        DeletedTeamConnection: ../resolvers/lookups.js#LazyList<DeletedTeamModel>
  src/web/generated/api.ts:
    documents: src/web/**/*.graphql
    plugins:
      - typescript
      - typescript-operations
      - typed-document-node
    config:
      useTypeImports: true
      enumsAsTypes: true
      onlyOperationTypes: true
      skipTypename: true
      scalars:
        DateTime: string
      # These hold the words of whatever sport the roster has.
      enumValues:
        Position: ../sport.js#Position
        SkillName: ../sport.js#SkillName
        PlayerSort: ../sport.js#PlayerSort
