// Makes the README's picture: the sample roster of a football club, picked as a 4-3-3.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { listen } from '../src/server/listen.js';
import { createLogger } from '../src/server/logger.js';
import { readConfig } from '../src/server/roster/config.js';
import { launchChromium } from './chromium.js';

const folder = mkdtempSync(join(tmpdir(), 'teamsheet-'));
const config = readConfig({ PORT: '0', DATABASE_URL: `file:${join(folder, 'club.db')}` });
const [server, browser] = await Promise.all([listen(config, await createLogger('error')), launchChromium()]);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
  await page.goto(server.url);
  await page.getByRole('combobox', { name: 'Sport' }).selectOption('football');
  await page.getByRole('button', { name: 'Use this sport' }).click();
  await page.getByText('The sport is football.').waitFor();
  await page.getByRole('button', { name: 'Close this message' }).click();
  await page.getByRole('button', { name: 'Try sample players' }).click();
  await page.getByRole('table').waitFor();
  await page.goto(`${server.url}/#/pick?formation=4-3-3`);
  await page.getByRole('button', { name: 'The best team' }).waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: fileURLToPath(new URL('../docs/pick.png', import.meta.url)) });
} finally {
  await Promise.all([browser.close(), server.close()]);
  rmSync(folder, { recursive: true });
}
