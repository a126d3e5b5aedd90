// The server of `teamsheet gateway`: GraphQL and GraphiQL on Yoga, behind the main server's checks, with no database.

import { type ExecutionResult, GraphQLError, type GraphQLSchema } from 'graphql';
import { createYoga, type Plugin } from 'graphql-yoga';
import { isObject } from '../domain/checker.js';
import { parseJson } from '../domain/json.js';
import { parseWithinLimits } from '../graphql/measure.js';
import { assertLocal, baseUrlOf } from './access/hosts.js';
import { addCorsHeaders, assertOrigin, isPreflight } from './access/origins.js';
import { readBody } from './body.js';
import type { SiteConfig } from './config.js';
import { assertJsonType, assertMethod, HttpError, type Incoming, json, type Reply, toHttpError } from './http.js';
import { type Listening, listenWith } from './http-server.js';
import type { Logger } from './logger.js';
import { graphqlTypesFor } from './negotiation.js';
import { graphiqlAsset } from './routes/assets.js';
import { nodeListener } from './transport/node.js';

/** One failure can reach every field that was waiting for it. */
const MOST_ERRORS = 100;

const WITHIN_LIMITS: Plugin = {
  onParse({ setParseFn }) {
    setParseFn((source) => parseWithinLimits(typeof source === 'string' ? source : source.body).document);
  },
  onExecutionResult({ result, setResult }) {
    const { errors = [] } = (result ?? {}) as ExecutionResult;
    if (errors.length > MOST_ERRORS) setResult({ ...result, errors: errors.slice(0, MOST_ERRORS) });
  },
};

/** GraphQL over HTTP has a server ignore other members, such as the `id` that Relay sends. Yoga would refuse them. */
function knownParams(params: unknown): string {
  if (!isObject(params)) return JSON.stringify(params);
  const { query, operationName, variables, extensions } = params;
  return JSON.stringify({ query, operationName, variables, extensions });
}

export function listenAsGateway(schema: GraphQLSchema, config: SiteConfig, logger: Logger): Promise<Listening> {
  const graphiql = graphiqlAsset({ title: 'Teamsheet gateway' });
  /** A caller that goes away aborts its operation, which is no failure. */
  const report = (err: unknown): void => {
    if ((err as Error | undefined)?.name !== 'AbortError') logger.error({ err }, 'request failed');
  };
  const yoga = createYoga({
    schema,
    plugins: [WITHIN_LIMITS],
    fetchAPI: { Request, Response, ReadableStream, TextEncoder },
    cors: false,
    graphiql: false,
    landingPage: false,
    multipart: false,
    logging: { debug() {}, info() {}, warn() {}, error: report },
    maskedErrors: { isDev: false },
  });

  async function route(incoming: Incoming): Promise<Reply> {
    const { method, url, header } = incoming;
    const [path = '', query = ''] = url.split(/\?(.*)/s);
    assertLocal(incoming, config);
    if (isPreflight(incoming)) return { status: 204, headers: {} };
    const baseUrl = baseUrlOf(incoming, config);
    assertOrigin(incoming, baseUrl, config);
    assertMethod(method, 'GET', 'POST');
    if (/\/health\/?$/.test(path)) return json(200, { status: 'ok' });
    if (path === '/' && method !== 'POST') return { status: 302, headers: { location: `${baseUrl}/graphql` } };
    if (!/\/graphql\/?$/.test(path)) throw new HttpError(404, 'NOT_FOUND', 'GraphQL is served at /graphql');
    const { json: accept, prefersPage } = graphqlTypesFor(header('accept'));
    if (method !== 'POST' && (prefersPage || query === '')) return graphiql(incoming);
    if (!accept) throw new HttpError(406, 'NOT_ACCEPTABLE', 'Accept application/json');

    if (method === 'POST') assertJsonType(header('content-type'));
    const body =
      method === 'POST' ? knownParams(parseJson(await readBody(incoming, config.requestTimeoutMs))) : undefined;
    const headers = { accept, 'content-type': 'application/json', authorization: header('authorization') ?? '' };
    const response = await yoga.fetch(`http://localhost/graphql?${query}`, {
      method: body ? 'POST' : 'GET',
      headers,
      body,
      signal: incoming.whenLeft(),
    });
    const kept = [...response.headers].filter(([name]) => name === 'content-type' || name === 'allow');
    return { status: response.status, headers: Object.fromEntries(kept), body: await response.text() };
  }

  async function app(incoming: Incoming): Promise<Reply> {
    const reply = await route(incoming).catch((error: unknown) => {
      const { status, code, message, headers } = toHttpError(error);
      if (status >= 500) report(error);
      const refusal = json(status, { errors: [new GraphQLError(message, { extensions: { code } })] });
      return { ...refusal, headers: { ...refusal.headers, ...headers } };
    });
    Object.assign(reply.headers, { vary: 'Accept', 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });
    addCorsHeaders(reply.headers, incoming, config);
    logger.info(
      { method: incoming.method, path: incoming.url.split('?')[0]?.slice(0, 200), status: reply.status },
      'request',
    );
    return reply;
  }

  return listenWith(config, {
    listener: nodeListener(app, (err) => logger.error({ err }, 'an answer could not be sent')),
  });
}
