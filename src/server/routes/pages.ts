// The pages for programmers: GraphiQL and the API reference.

import { readFile } from 'node:fs/promises';
import { memoized } from '../../domain/memoized.js';
import type { Sport } from '../../domain/sport/sport.js';
import type { Store } from '../../store/store.js';
import { assertMethod, type Reply } from '../http.js';
import type { HttpRequest } from '../request.js';
import { type Asset, asset, CSP, escapeHtml, HTML, inlineScript } from './assets.js';
import { graphiqlAsset } from './graphiql.js';
import { exampleTabs, SUBSCRIPTION_TAB } from './graphiql-tabs.js';
import { startReference } from './scripts/reference.js';
import { storedToken } from './scripts/stored-token.js';
import { noRoute } from './surface.js';

/** The application keeps its token under this name, followed by the server's path: see src/web/api/token.ts. */
const TOKEN_NAME = 'teamsheet token';

/** The build copies it here. */
const SWAGGER_UI = new URL('../../../dist/swagger-ui/', import.meta.url);

function swaggerFile(name: string, contentType: string): [string, Asset] {
  return [`/${name}`, asset(contentType, () => readFile(new URL(name, SWAGGER_UI)))];
}

const REFERENCE_FILES = new Map([
  swaggerFile('swagger-ui.css', 'text/css; charset=utf-8'),
  swaggerFile('swagger-ui-bundle.js', 'text/javascript; charset=utf-8'),
]);

const graphiqlFor = memoized((sport: Sport) =>
  graphiqlAsset({
    title: 'Teamsheet',
    tokenName: TOKEN_NAME,
    defaultTabs: [...exampleTabs(sport), SUBSCRIPTION_TAB].map((query) => ({ query })),
  }),
);

export async function graphiqlPage(request: HttpRequest, store: Store): Promise<Reply> {
  return graphiqlFor(await store.run(async ({ sport }) => sport))(request);
}

/** `rest` is what follows the page's own path. */
export async function referencePage(request: HttpRequest, rest: string): Promise<Reply> {
  assertMethod(request.method, 'GET');
  const file = REFERENCE_FILES.get(rest);
  if (file) return file(request);
  if (rest !== '' && rest !== '/') throw noRoute(request);
  const root = `${escapeHtml(request.baseUrl)}/jsonapi`;
  const body =
    '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">' +
    `<title>Teamsheet API reference</title><link rel="stylesheet" href="${root}/docs/swagger-ui.css">` +
    `<body><div id="reference" data-url="${root}/openapi.json"></div><script src="${root}/docs/swagger-ui-bundle.js"></script>
    ${inlineScript(`(${startReference})(SwaggerUIBundle, (${storedToken})('${TOKEN_NAME}'))`)}</body></html>`;
  return { status: 200, headers: { 'content-type': HTML, 'content-security-policy': CSP }, body };
}
