// Checks a request's parameters. Yoga checks them too, but later than the user's plugins read them, and it would answer
// some faults with 200.

import { RequestFault, type ServerPlugin, TRANSPORT } from '../../graphql/context.js';
import { badRequest, checkedParams } from '../../graphql/plugins/use-request-reader.js';
import { HttpError } from '../../http.js';
import { EVENT_STREAM, graphqlTypesFor } from '../../negotiation.js';

export function useParamChecks(): ServerPlugin {
  return {
    onRequestParse: ({ serverContext }) => ({
      // This comes first, so that nothing is run whose answer would then be refused.
      onRequestParseDone({ requestParserResult }) {
        const { json, acceptsStream } = graphqlTypesFor(serverContext[TRANSPORT].http.header('accept'));
        if (json || (acceptsStream && !Array.isArray(requestParserResult))) return;
        const message = `Accept application/json, or ${EVENT_STREAM} for a subscription`;
        throw new RequestFault(new HttpError(406, 'NOT_ACCEPTABLE', message));
      },
    }),
    onParams: ({ params, setParams }) => setParams(checkedParams(params)),
  };
}

/** It comes after the user's plugins, as one of those may supply the query. */
export function useRequiredQuery(): ServerPlugin {
  return {
    onParams({ params }) {
      if (params.query == null) throw badRequest('Must provide query string.');
    },
  };
}
