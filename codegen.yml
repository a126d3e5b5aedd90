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
        SportWord: ../../domain/sport/sport.js#SportPosition
        Formation: ../../domain/sport/sport.js#Formation as StoredFormation
        Skill: ../../domain/entities.js#Skill
        Team: ../../domain/entities.js#Team
        DeletedPlayer: ../../domain/entities.js#DeletedPlayer
        SelectionPick: ../../domain/selection/ranking.js#Pick
        Selection: ../resolvers/selection.js#SelectionResult
        Split: ../../domain/sides/sides.js#Split
        Side: ../../domain/sides/sides.js#Side
        SideMember: ../../domain/sides/sides.js#SideMember
        PageInfo: ../../store/read/page.js#ItemPage<unknown>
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
      documentMode: string
      scalars:
        DateTime: string
      # These hold the words of whatever sport the roster has.
      enumValues:
        Position: ../sport.js#Position
        SkillName: ../sport.js#SkillName
        PlayerSort: ../sport.js#PlayerSort
