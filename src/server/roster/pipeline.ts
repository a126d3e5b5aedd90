// The roster's GraphQL pipeline. Yoga calls each hook of these plugins from top to bottom.

import type { GraphQLSchema } from 'graphql';
import type { Sport } from '../../domain/sport/sport.js';
import { createSchema } from '../../graphql/schema.js';
import { builtInSchemaFor } from '../../graphql/schema-cache.js';
import { requestContextOf } from '../../graphql/user-context.js';
import type { Store } from '../../store/store.js';
import type { Gate } from '../access/gate.js';
import { clientAddress } from '../access/hosts.js';
import type { QueryCaches } from '../graphql/cached-query.js';
import { type ServerContext, TRANSPORT } from '../graphql/context.js';
import { GraphQLEndpoint } from '../graphql/endpoint.js';
import { PersistedQueries } from '../graphql/plugins/persisted-queries.js';
import { useBatches } from '../graphql/plugins/use-batches.js';
import { useKnownParams } from '../graphql/plugins/use-known-params.js';
import { useNegotiatedType } from '../graphql/plugins/use-negotiated-type.js';
import { usePresentedErrors } from '../graphql/plugins/use-presented-errors.js';
import { useQueryLimits } from '../graphql/plugins/use-query-limits.js';
import { useRequestReader } from '../graphql/plugins/use-request-reader.js';
import { useTracing } from '../graphql/plugins/use-tracing.js';
import type { Extensions } from '../options.js';
import type { Services } from '../site.js';
import { SportSchemas } from './plugins/sport-schemas.js';
import { useAccess } from './plugins/use-access.js';
import { useCompiledExecution, useTransactions } from './plugins/use-execution.js';
import { useOperationChecks } from './plugins/use-operation-checks.js';
import { useParamChecks, useRequiredQuery } from './plugins/use-param-checks.js';
import { presentWithStatus } from './statuses.js';

export interface Pipeline extends QueryCaches {
  /** The schema for a sport, after the user's extensions and plugins have been applied. */
  readonly schemaFor: (sport: Sport) => GraphQLSchema;
  /** Whether any user code runs with the resolvers. */
  readonly isExtended: boolean;
}

export function createPipeline(services: Services, store: Store, gate: Gate, extensions: Extensions): Pipeline {
  const { plugins, typeDefs, resolvers, federation } = extensions;
  const hasPlugins = plugins.length > 0;
  const isExtended = hasPlugins || typeDefs.definitions.length > 0 || Object.keys(resolvers).length > 0;
  // Plugins change a schema in place, so a server that has any must not share the built-in one.
  const schemas = new SportSchemas(
    store,
    isExtended || federation
      ? (sport) => createSchema(sport, undefined, isExtended ? extensions : undefined, federation)
      : builtInSchemaFor,
  );
  const persisted = new PersistedQueries();
  const countRequest = (context: ServerContext): void =>
    gate.count(requestContextOf(context).caller, clientAddress(context[TRANSPORT].http, services.config));

  const pipeline = [
    useRequestReader(),
    useParamChecks(),
    useBatches(countRequest),
    useTracing(),
    useAccess(),
    persisted.useLookUp(),
    schemas.useCurrentSport(),
    useQueryLimits(),
    useOperationChecks(schemas),
    useCompiledExecution(schemas, isExtended),
    useNegotiatedType(),

    ...plugins,

    persisted.useStore(),
    useRequiredQuery(),
    useKnownParams(),
    useTransactions(schemas, isExtended),
    usePresentedErrors(presentWithStatus),
  ];
  const endpoint = new GraphQLEndpoint(services, { plugins: pipeline, isExtended });
  return { endpoint, persisted, schemaFor: schemas.schemaFor, hasPlugins, isExtended };
}
