// Validates a document, and checks that it has one operation to run, which suits the HTTP method and `Accept`.

import { type DocumentNode, GraphQLError } from 'graphql';
import { RequestErrors } from '../../../graphql/errors.js';
import { assertValid, operationIn, validationErrors } from '../../../graphql/operations.js';
import { type ServerPlugin, TRANSPORT } from '../../graphql/context.js';
import { EVENT_STREAM, graphqlTypesFor } from '../../negotiation.js';
import type { SportSchemas } from './sport-schemas.js';

function badRequest(message: string, http: object): RequestErrors {
  return new RequestErrors([new GraphQLError(message, { extensions: { code: 'BAD_REQUEST', http } })]);
}

export function useOperationChecks(schemas: SportSchemas): ServerPlugin {
  return {
    // Yoga makes these two checks just after parsing, so ours must come first. Validation errors take precedence.
    onParse:
      () =>
      ({ result, context }) => {
        if (result instanceof Error) return;
        try {
          const { operation } = operationIn(result as DocumentNode, context.params.operationName);
          if (operation === 'mutation' && context.request.method === 'GET')
            throw badRequest('A mutation must be sent by POST.', { status: 405, headers: { allow: 'POST' } });
        } catch (error) {
          assertValid(schemas.current, result as DocumentNode);
          throw error;
        }
      },
    onValidate: ({ setValidationFn }) => setValidationFn(validationErrors),
    onSubscribe({ context }) {
      if (!graphqlTypesFor(context[TRANSPORT].http.header('accept')).acceptsStream)
        throw badRequest(`A subscription needs Accept: ${EVENT_STREAM}`, { status: 406 });
    },
  };
}
