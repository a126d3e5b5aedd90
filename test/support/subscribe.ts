import { once } from 'node:events';
import { request } from 'node:http';
import { createClient } from 'graphql-ws';
import { expect, onTestFinished, vi } from 'vitest';
import WebSocket from 'ws';

export function socketClient(url, options) {
  const client = createClient({
    url: `${url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    retryAttempts: 0,
    ...options,
  });
  onTestFinished(() => Promise.resolve(client.dispose()).catch(() => {}));
  return client;
}

/** The results in a stream of server-sent events. */
export async function* resultsOf(response) {
  let text = '';
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    const messages = (text + chunk).split('\n\n');
    text = messages.pop();
    for (const message of messages)
      if (message.startsWith('event: next')) yield JSON.parse(message.slice(message.indexOf('data: ') + 6));
  }
}

export const TRANSPORTS = {
  async sse(url, query, headers) {
    const abort = new AbortController();
    onTestFinished(() => abort.abort());
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { accept: 'text/event-stream', 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query }),
      signal: abort.signal,
    });
    return Object.assign(resultsOf(response), { stop: () => abort.abort() });
  },
  async websocket(url, query, headers) {
    const results = socketClient(url, { connectionParams: headers }).iterate({ query });
    return Object.assign(results, { stop: () => results.return() });
  },
};

export function subscriptionsReach({ metric }, count) {
  return vi.waitFor(async () => expect(await metric('teamsheet_subscriptions')).toBe(count), 10_000);
}

/** Subscribes, and waits until the server has the subscription. `next` gives the next event. */
export async function subscribe(server, field, transport = 'sse', headers = server.admin) {
  const before = await server.metric('teamsheet_subscriptions');
  const results = await TRANSPORTS[transport](server.url, `subscription { event: ${field} }`, headers);
  await subscriptionsReach(server, before + 1);
  const next = async () => {
    const { value } = await results.next();
    expect(value.errors).toBeUndefined();
    return value.data.event;
  };
  return { next, results, stop: results.stop };
}

/** A subscription whose socket is not read until `resume`, which reads as far as a `REFETCH`. */
export async function stalledSubscription(server, query, transport) {
  let source;
  if (transport === 'sse') {
    const asking = request(`${server.url}/graphql?query=${encodeURIComponent(query)}`, {
      headers: { accept: 'text/event-stream' },
    });
    [source] = await once(asking.end(), 'response');
  } else {
    source = new WebSocket(`${server.url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
    await once(source, 'open');
    source.send(JSON.stringify({ type: 'connection_init' }));
    await once(source, 'message');
    source.send(JSON.stringify({ type: 'subscribe', id: '1', payload: { query } }));
  }
  source.on('error', () => {}).pause();
  await subscriptionsReach(server, 1);

  const kinds = [];
  let rest = '';
  const resume = () =>
    new Promise((resolve) => {
      source.on(transport === 'sse' ? 'data' : 'message', (chunk) => {
        const parts = (rest + chunk).split(/"kind":"(\w+)"/);
        kinds.push(...parts.filter((_part, index) => index % 2));
        rest = parts.at(-1).slice(-20);
        if (kinds.includes('REFETCH')) resolve();
      });
      source.resume();
    });
  return { resume, kinds };
}
