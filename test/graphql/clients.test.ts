import { ApolloClient, ApolloLink, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { Client, fetchExchange } from '@urql/core';
import { firstValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { bearer } from '../support/api.js';
import { EXPOSED, startServer } from '../support/server.js';
import { socketClient, subscriptionsReach } from '../support/subscribe.js';

const headers = bearer(EXPOSED.EDITOR_TOKEN);
const LIST = 'query List($name: String) { players(filter: { name: { contains: $name } }) { nodes { id name } } }';
const CREATE = 'mutation Create($input: CreatePlayerInput!) { createPlayer(input: $input) { id } }';
const WATCH = 'subscription Watch { playerChanged { kind player { id name } } }';
const input = { name: 'Ana', position: 'FORWARD', ratings: { speed: 80 } };

const CREATED = { createPlayer: { id: '1' } };
const EVENT = { playerChanged: { kind: 'CREATED', player: { name: 'Ana' } } };
const LISTED = { players: { nodes: [{ id: '1', name: 'Ana' }] } };

test('Apollo Client queries, mutates, and receives an event over graphql-ws', async () => {
  const server = await startServer(EXPOSED);
  const client = new ApolloClient({
    cache: new InMemoryCache(),
    link: ApolloLink.split(
      ({ operationType }) => operationType === 'subscription',
      new GraphQLWsLink(socketClient(server.url, { connectionParams: headers })),
      new HttpLink({ uri: `${server.url}/graphql`, headers }),
    ),
  });
  const event = firstValueFrom(client.subscribe({ query: gql(WATCH) }));
  await subscriptionsReach(server, 1);
  expect((await client.mutate({ mutation: gql(CREATE), variables: { input } })).data).toMatchObject(CREATED);
  expect((await event).data).toMatchObject(EVENT);
  expect((await client.query({ query: gql(LIST), variables: { name: 'an' } })).data).toMatchObject(LISTED);
});

test('urql queries, mutates, and receives an event over SSE', async () => {
  const server = await startServer(EXPOSED);
  const client = new Client({
    url: `${server.url}/graphql`,
    exchanges: [fetchExchange],
    fetchOptions: { headers },
    fetchSubscriptions: true,
  });
  let subscription;
  const event = new Promise((resolve) => {
    subscription = client.subscription(WATCH, {}).subscribe(resolve);
  });
  await subscriptionsReach(server, 1);
  expect((await client.mutation(CREATE, { input })).data).toMatchObject(CREATED);
  expect((await event).data).toMatchObject(EVENT);
  subscription.unsubscribe();
  expect((await client.query(LIST, { name: 'an' })).data).toMatchObject(LISTED);
});
