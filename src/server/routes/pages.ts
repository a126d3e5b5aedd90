// The pages for programmers: GraphiQL and the API reference.

import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { perSport } from '../../domain/sport/per-sport.js';
import type { Call } from '../call.js';
import { assertMethod, type Reply } from '../http.js';
import { type Asset, asset, graphiqlAsset, HTML, POLICY } from './assets.js';
import { exampleTabs } from './graphiql-tabs.js';
import { noRoute } from './surface.js';

function page(title: string, head: string, body: string): Reply {
  const start =
    '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">';
  return {
    status: 200,
    headers: { 'content-type': HTML, 'content-security-policy': POLICY },
    body: `${start}<title>${title}</title>${head}<body>${body}</body></html>`,
  };
}

export function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function swaggerFile(name: string, contentType: string): [string, Asset] {
  return [
    `/${name}`,
    asset(contentType, () => readFile(createRequire(import.meta.url).resolve(`swagger-ui-dist/${name}`))),
  ];
}

const REFERENCE_FILES = new Map([
  swaggerFile('swagger-ui.css', 'text/css; charset=utf-8'),
  swaggerFile('swagger-ui-bundle.js', 'text/javascript; charset=utf-8'),
]);

const graphiqlFor = perSport((sport) =>
  graphiqlAsset({ title: 'Teamsheet', defaultTabs: exampleTabs(sport).map((query) => ({ query })) }),
);

export async function graphiqlPage(call: Call): Promise<Reply> {
  return graphiqlFor(await call.services.store.run(async ({ sport }) => sport))(call.incoming);
}

/** `rest` is what follows the page's own path. */
export async function referencePage(call: Call, rest: string): Promise<Reply> {
  assertMethod(call.incoming.method, 'GET');
  const file = REFERENCE_FILES.get(rest);
  if (file) return file(call.incoming);
  if (rest !== '' && rest !== '/') throw noRoute(call);
  const root = `${escaped(call.baseUrl)}/jsonapi`;
  return page(
    'Teamsheet API reference',
    `<link rel="stylesheet" href="${root}/docs/swagger-ui.css">`,
    `<div id="reference" data-url="${root}/openapi.json"></div><script src="${root}/docs/swagger-ui-bundle.js"></script>
    <script>SwaggerUIBundle({ domNode: reference, url: reference.dataset.url, validatorUrl: null });</script>`,
  );
}
