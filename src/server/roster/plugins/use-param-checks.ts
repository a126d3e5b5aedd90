// Validates a request's parameters. Yoga does too, but after the user's plugins read them, and sometimes with a 200.

import { requestFault, type ServerPlugin, TRANSPORT } from '../../graphql/context.js';
import { checkedParams } from '../../graphql/plugins/use-request-reader.js';
import { EVENT_STREAM, graphqlTypesFor } from '../../negotiation.js';

export function useParamChecks(): ServerPlugin {
  return {
    onRequestParse: ({ serverContext }) => ({
      // Checked before execution, so that nothing runs whose result cannot be sent.
      onRequestParseDone({ requestParserResult }) {
        const { json, acceptsStream } = graphqlTypesFor(serverContext[TRANSPORT].http.header('accept'));
        if (json || (acceptsStream && !Array.isArray(requestParserResult))) return;
        throw requestFault(`Accept application/json, or ${EVENT_STREAM} for a subscription`, 'NOT_ACCEPTABLE', 406);
      },
    }),
    onParams: ({ params, setParams }) => setParams(checkedParams(params)),
  };
}

/** It comes after the user's plugins, as one of those may supply the query. */
export function useRequiredQuery(): ServerPlugin {
  return {
    onParams({ params }) {
      if (params.query == null) throw requestFault('Must provide query string.');
    },
  };
}
