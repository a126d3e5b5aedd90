// The gateway's GraphQL pipeline. Yoga calls each hook of these plugins from top to bottom, and its own executor runs the
// operation.

import { type ExecutionResult, GraphQLError, type GraphQLSchema } from 'graphql';
import { maskError, type Plugin } from 'graphql-yoga';
import { isObject } from '../../domain/checker.js';
import { TeamsheetError } from '../../domain/errors.js';
import { causeOf } from '../../graphql/errors.js';
import type { QueryCaches } from '../graphql/cached-query.js';
import { GraphQLEndpoint } from '../graphql/endpoint.js';
import { PersistedQueries } from '../graphql/plugins/persisted-queries.js';
import { useBatches } from '../graphql/plugins/use-batches.js';
import { useKnownParams } from '../graphql/plugins/use-known-params.js';
import { useNegotiatedType } from '../graphql/plugins/use-negotiated-type.js';
import { usePresentedErrors } from '../graphql/plugins/use-presented-errors.js';
import { useQueryLimits } from '../graphql/plugins/use-query-limits.js';
import { useRequestReader } from '../graphql/plugins/use-request-reader.js';
import { useTracing } from '../graphql/plugins/use-tracing.js';
import type { Services } from '../site.js';
import { Executors } from './executors.js';
import type { Guard } from './guard.js';

/** One upstream failure becomes an error in every field that awaited it. */
const MAX_ERRORS = 100;
/** Larger than the roster's cache, as a gateway serves whole applications. 1,000 documents took 33 MB more than 200. */
const MAX_DOCUMENTS = 500;

export interface PipelineOptions {
  readonly schema: GraphQLSchema;
  readonly plugins: readonly Plugin[];
  /** Whether any upstream's `headers` option is a function, which needs the full context. */
  readonly hasHeadersFunction: boolean;
}

export type Pipeline = PipelineOptions & QueryCaches & { readonly executors: Executors };

export function createPipeline(services: Services, guard: Guard, options: PipelineOptions): Pipeline {
  const { schema, plugins } = options;
  const executors = new Executors(schema);
  const hasPlugins = plugins.length > 0;
  const persisted = new PersistedQueries();
  const pipeline = [
    useRequestReader(isRequest),
    useBatches(guard.countRequest),
    useTracing(),
    persisted.useLookUp(),
    useQueryLimits(),
    guard.plugin,
    hasPlugins ? {} : executors.useValidDocuments(),
    useNegotiatedType(),

    ...plugins,

    persisted.useStore(),
    useKnownParams(),
    usePresentedErrors(maskErrors),
  ];
  const endpoint = new GraphQLEndpoint(services, {
    plugins: pipeline,
    schema,
    isExtended: true,
    maxDocuments: MAX_DOCUMENTS,
  });
  return { ...options, endpoint, persisted, executors, hasPlugins };
}

/** Any other body is left for Yoga to reject with its own message. */
function isRequest(params: unknown, { method }: Request): boolean {
  return Array.isArray(params) || (isObject(params) && !(method === 'GET' && params.query === ''));
}

/** Masks unexpected errors, and keeps partial data, as the gateway has no transaction to roll back. */
function maskErrors(result: ExecutionResult, report: (error: unknown) => void): ExecutionResult {
  if (!result.errors) return result;
  const errors = result.errors.slice(0, MAX_ERRORS).map((error) => {
    const cause = causeOf(error);
    if (error.extensions.code === 'GRAPHQL_VALIDATION_FAILED') return error;
    if (cause instanceof TeamsheetError)
      return new GraphQLError(cause.message, { extensions: { ...cause.extensions } });
    const masked = maskError(error.extensions.unexpected ? new Error() : error, 'Unexpected error.', false);
    if (masked !== error) report(cause);
    return masked as GraphQLError;
  });
  return { ...result, errors };
}
