// Chooses the response's media type. Yoga would follow the order of `Accept`, and ignore its weights.

import type { ExecutionResult } from 'graphql';
import { getSSEProcessor, isAsyncIterable, processRegularResult } from 'graphql-yoga';
import { EVENT_STREAM, graphqlTypesFor } from '../../negotiation.js';
import { RequestFault, type ServerPlugin, TRANSPORT } from '../context.js';

type Processor = typeof processRegularResult;

/** Yoga's own streams start only when they are read, and throw if they are closed before that, as for HEAD. */
function withNodeStreams(processor: Processor): Processor {
  return (result, fetchAPI, type) => processor(result, { ...fetchAPI, Response, ReadableStream }, type);
}

export function useNegotiatedType(): ServerPlugin {
  const asEvents = withNodeStreams(getSSEProcessor() as Processor);
  return {
    onResultProcess({ result, serverContext, resultProcessor, setResultProcessor }) {
      const { json, acceptsStream } = graphqlTypesFor(serverContext[TRANSPORT].http.header('accept'));
      if ((result as ExecutionResult).errors?.[0] instanceof RequestFault)
        setResultProcessor(processRegularResult, 'application/json');
      else if (json && !isAsyncIterable(result)) setResultProcessor(processRegularResult, json);
      else if (acceptsStream) setResultProcessor(asEvents, EVENT_STREAM);
      // A plugin may deliver a result in parts.
      else if (resultProcessor) setResultProcessor(withNodeStreams(resultProcessor as Processor), 'multipart/mixed');
    },
  };
}
