import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSchema, parse, validate } from 'graphql';
import { expect, onTestFinished, test } from 'vitest';
import { DEVELOPMENT_TOKEN } from './support/api.js';
import { freshDatabase, scratchFolder } from './support/database.js';
import { execute, MAIN, ROOT, spawnServer, startExampleService, teamsheet } from './support/process.js';
import { startServer } from './support/server.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'CHANGELOG.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

/** `curl` fails on an HTTP error, and `npx teamsheet` is the command just built. */
const SHELL_START = `set -eo pipefail
curl() { command curl --silent --show-error --fail-with-body --noproxy '*' "$@"; }
npx() { shift; '${process.execPath}' '${MAIN}' "$@"; }\n`;

/** The only lines that an example may print on standard error. Its output has to show each of them. */
const NOTICE = /^Notice: .*\n/gm;

/** A `console` block with this line is run, with its other `npx` lines. It starts the gateway that later examples query. */
const SERVE_GATEWAY = /^PORT=4000 npx teamsheet (gateway .*)$/m;

function examplesIn(page) {
  const blocks = [...read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code }));
  return blocks.flatMap((block, index) => {
    const output = blocks[index + 1]?.language === 'text' ? blocks[index + 1].code.trim() : '';
    // The frontends' settings that start with a file's name need other people's tools, so test/outside/ runs them.
    const isOutside = page === 'docs/frontends.md' && block.code.startsWith('//');
    const isRun = /^(sh|graphql|js|ts)$/.test(block.language) || SERVE_GATEWAY.test(block.code);
    return isRun && !isOutside ? [{ ...block, output }] : [];
  });
}

/** A folder like a user's project, where `teamsheet` and the clients are installed. */
function project() {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'work/node_modules'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'work/node_modules/teamsheet'));
  symlinkSync(join(ROOT, 'examples'), join(folder, 'work/examples'));
  return join(folder, 'work');
}

const WITH_EXAMPLES = PAGES.filter((page) => examplesIn(page).length > 0);

test.each(WITH_EXAMPLES)('the examples in %s work, in order', async (page) => {
  const env = { PATH: process.env.PATH, DATABASE_URL: freshDatabase(), ADMIN_TOKEN: DEVELOPMENT_TOKEN };
  const cwd = project();
  if (page !== 'README.md') await teamsheet(['import', 'examples/club.csv'], env, { cwd });
  const { url, data } = await startServer({ DATABASE_URL: env.DATABASE_URL });
  const node = (...args) => execute(process.execPath, args, { cwd, env });
  const hosts = { 'localhost:3000': new URL(url).host };
  if (read(page).includes('127.0.0.1:4100')) {
    const service = await startExampleService();
    onTestFinished(service.stop);
    hosts['127.0.0.1:4100'] = new URL(service.url).host;
  }

  for (const { language, code, output } of examplesIn(page)) {
    const text = code.replace(/(localhost|127\.0\.0\.1):\d+/g, (host) => hosts[host] ?? host);
    if (language === 'console') {
      writeFileSync(join(cwd, 'example.sh'), SHELL_START + (text.match(/^npx .*\n/gm) ?? []).join(''));
      expect(await execute('bash', ['example.sh'], { cwd, env }), code).toEqual({ code: 0, stdout: '', stderr: '' });
      const gateway = await spawnServer({ LOG_LEVEL: 'info' }, { args: SERVE_GATEWAY.exec(text)[1].split(' '), cwd });
      hosts['localhost:4000'] = new URL(gateway.url).host;
    } else if (text.startsWith('subscription')) {
      expect(validate(buildSchema(read('dist/schema.graphql')), parse(text))).toEqual([]);
    } else if (language === 'graphql') {
      const asked = parse(text).definitions[0].selectionSet.selections.map(({ alias, name }) => (alias ?? name).value);
      const result = await data(text);
      const answered = Object.entries(result).filter(([, value]) => value !== null);
      expect(JSON.stringify({ data: result }), code).toContain(output);
      expect(
        answered.map(([name]) => name),
        code,
      ).toEqual(asked);
    } else {
      const file = `example.${{ sh: 'sh', js: 'mjs', ts: 'mts' }[language]}`;
      writeFileSync(join(cwd, file), language === 'sh' ? SHELL_START + text : text);
      if (language === 'ts') {
        const options =
          '--strict --exactOptionalPropertyTypes --noUncheckedIndexedAccess --skipLibCheck --module nodenext --target es2022 --types node'.split(
            ' ',
          );
        expect(await node(join(ROOT, 'node_modules/typescript/bin/tsc'), ...options, file)).toMatchObject({
          code: 0,
          stdout: '',
        });
      }
      const result = await (language === 'sh' ? execute('bash', [file], { cwd, env }) : node('example.mjs'));
      const stderr = (`${output}\n`.match(NOTICE) ?? []).join('');
      const stdout = expect.stringContaining(`${output}\n`.replace(NOTICE, '').trim());
      expect(result, code).toEqual({ code: 0, stderr, stdout });
      expect(result.stdout).not.toContain('"errors":[{');
    }
  }
});

test('every link leads to a file and a heading that exist', () => {
  const anchorsIn = (page) =>
    [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\(([^):#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => [
      path ? join(dirname(page), path) : page,
      anchor,
    ]),
  );
  expect(links.length).toBeGreaterThan(30);
  expect(
    links.filter(([path, anchor]) => !existsSync(join(ROOT, path)) || (anchor && !anchorsIn(path).includes(anchor))),
  ).toEqual([]);
});

test('every source file that the architecture names exists', () => {
  const paths = [...read('docs/architecture.md').matchAll(/`((?:src|test|scripts)\/[^`]*)`/g)].map(([, path]) => path);
  expect(paths.length).toBeGreaterThan(30);
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
