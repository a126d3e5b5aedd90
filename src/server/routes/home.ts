// The application at `/`, which Vite builds from src/web/.

import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { once } from '../../domain/once.js';
import { assertMethod } from '../http.js';
import { asset, escapeHtml, HTML } from './assets.js';
import { noRoute, plainErrorReply, type Surface, singlePathSurface } from './surface.js';

/** The other entry points, for the page's footer and the start-up message. */
export const LINKS: readonly (readonly [name: string, path: string])[] = [
  ['GraphQL and GraphiQL', '/graphql'],
  ['JSON:API', '/jsonapi'],
  ['API reference', '/jsonapi/docs'],
  ['Plain routes', '/api/player'],
  ['Roster as CSV', '/export/players.csv'],
];

/** This path finds the built files from src/ as well as from dist/. */
const FOLDER = new URL('../../../dist/web/', import.meta.url);
const CSP = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'";
const TYPES: Readonly<Record<string, string>> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

const read = (name: string): Promise<string> => readFile(new URL(name, FOLDER), 'utf8');
const template = once(() => read('index.html'));
const files = once(
  async () =>
    new Map(
      (await readdir(new URL('assets', FOLDER))).map((name) => [
        `/assets/${name}`,
        asset(TYPES[extname(name)] ?? 'application/octet-stream', async () => read(`assets/${name}`)),
      ]),
    ),
);

export const homeSurface: Surface = singlePathSurface('', async ({ method, baseUrl }) => {
  assertMethod(method, 'GET');
  // The paths are absolute, as the page's own URL may lack the slash after a prefix.
  const prefix = escapeHtml(new URL(baseUrl).pathname.replace(/\/$/, ''));
  const links = LINKS.map(([name, path]) => `<a href="${escapeHtml(baseUrl + path)}">${name}</a>`);
  const body = (await template())
    .replaceAll('"./assets/', () => `"${prefix}/assets/`)
    .replace('<!-- links -->', () => links.join(' '));
  return { status: 200, headers: { 'content-type': HTML, 'content-security-policy': CSP }, body };
});

export const assetSurface: Surface = {
  formatError: plainErrorReply,
  async handle(request) {
    assertMethod(request.method, 'GET');
    const file = (await files()).get(request.path);
    if (!file) throw noRoute(request);
    const reply = await file(request);
    reply.headers['cache-control'] = 'public, max-age=31536000, immutable'; // Its name has a content hash.
    return reply;
  },
};
