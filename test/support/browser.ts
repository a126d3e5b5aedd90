import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

const browser = await launchChromium();
afterAll(() => browser.close());

/**
 * A page that fails its test if it throws, breaks its content policy, or asks for anything off this machine. So do its
 * other tabs, which `page.context().newPage()` opens.
 */
export async function openPage(url, { width = 1400, ...options } = {}) {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const viewport = { width, height: width < 600 ? 740 : 900 };
  const context = await browser.newContext({ viewport, permissions, ...options });
  context.setDefaultTimeout(20_000);
  const problems = [];
  context.on('weberror', (error) => problems.push(error.error().message));
  context.on(
    'console',
    (message) => message.text().includes('Content Security Policy') && problems.push(message.text()),
  );
  await context.route(
    /^https?:\/\/(?!127\.0\.0\.1|localhost|club\.test[:/])/,
    (route) => problems.push(route.request().url()) && route.abort(),
  );
  onTestFinished(async () => {
    await context.close();
    expect(problems).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/** As in `await eventually(() => locator.count()).toBe(2)`. */
export const eventually = (read) => expect.poll(read, { timeout: 20_000 });

/** Checks what is on show with axe, that it fits the width, and the size of its controls. If `SCREENSHOTS` names a folder, it saves a picture there. */
export async function inspect(page, name) {
  await eventually(() => page.locator('.loading, progress, [aria-busy=true]').count()).toBe(0);
  const { width } = page.viewportSize();
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${width}.png`), fullPage: true });
  if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(AXE);
  const { violations } = await page.evaluate('axe.run({ preload: false })');
  expect(violations.flatMap(({ id, nodes }) => nodes.slice(0, 3).map(({ html }) => `${name}: ${id}: ${html}`))).toEqual(
    [],
  );
  expect(await page.evaluate('document.documentElement.scrollWidth'), name).toBe(width);
  expect(await page.evaluate(smallTargets), name).toEqual([]);
}

/** The controls that are under 44 px. A checkbox is as large as its label, and a link in a sentence is exempt. */
function smallTargets() {
  return [...document.querySelectorAll('a, button, input, select, summary')]
    .filter((control) => control.checkVisibility() && getComputedStyle(control).display !== 'inline')
    .map((control) => control.closest('label') ?? control)
    .filter((target) => Math.min(target.offsetWidth, target.offsetHeight) < 44)
    .map((target) => target.outerHTML);
}

/** The text of the page as it prints. If `SCREENSHOTS` names a folder, it saves a PDF there. */
export async function printed(page, name) {
  if (process.env.SCREENSHOTS) await page.pdf({ path: join(process.env.SCREENSHOTS, `${name}.pdf`), format: 'A4' });
  await page.emulateMedia({ media: 'print' });
  const text = await page.locator('body').innerText();
  await page.emulateMedia({ media: null });
  return text;
}

/** Presses a button as a person would: not so soon after the last that it is the second half of a double tap. */
export async function tap(locator) {
  await locator.page().waitForTimeout(450);
  await locator.click();
}

/** Signs in, on the page or in the dialog that asks for it. */
export async function signIn(page, token) {
  await field(page, 'Token').fill(token);
  await page.keyboard.press('Enter');
}

/** Opens the list of who is playing, which a phone shows closed. */
export async function openPool(page) {
  const pool = region(page, 'Who is playing');
  if ((await pool.locator('details').getAttribute('open')) === null) await pool.locator('summary').click();
  return pool;
}

/** Lets the next request whose body or URL has this text reach the server, and then cuts its answer off. */
export async function loseNextAnswer(page, text) {
  let isLost = false;
  await page.route(/\/(graphql|import\/)/, async (route) => {
    const request = route.request();
    if (isLost || !`${request.url()} ${request.postData()}`.includes(text)) return route.fallback();
    isLost = true;
    await route.fetch();
    await route.abort('connectionreset');
  });
}

/** Drops a file on the zone, as a drag from the desktop would. */
export async function dropFile(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.getByText('Drop a sheet here').dispatchEvent('drop', { dataTransfer });
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const field = (scope, name) => scope.getByLabel(name, { exact: true });
export const region = (page, name) => page.getByRole('region', { name, exact: true });
export const tab = (page, name) => page.getByRole('navigation').getByRole('link', { name });
export const clipboardOf = (page) => page.evaluate(() => navigator.clipboard.readText());
