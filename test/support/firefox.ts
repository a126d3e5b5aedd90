// The machine's own Firefox. Playwright needs a build of its own, so Puppeteer drives this one, over WebDriver BiDi.

import puppeteer from 'puppeteer-core';
import { expect, onTestFinished } from 'vitest';
import { installedBrowser } from '../../scripts/installed-browser.js';

/** Firefox looks up no name, so it reaches only a server that is given by its address. The rest keep it from trying. */
const NO_BACKGROUND_NETWORKING = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'browser.region.network.url': '',
  'dom.push.connection.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

/** A page that fails its test if it throws or breaks its content policy. */
export async function openInFirefox(url) {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: installedBrowser('FIREFOX', ['firefox-esr', 'firefox']),
    extraPrefsFirefox: NO_BACKGROUND_NETWORKING,
    defaultViewport: { width: 1280, height: 900 },
  });
  const problems = [];
  onTestFinished(async () => {
    await browser.close();
    expect(problems).toEqual([]);
  });
  const page = await browser.newPage();
  page.setDefaultTimeout(20_000);
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.text().startsWith('Violated') && problems.push(message.text()));
  await page.evaluateOnNewDocument(() =>
    addEventListener('securitypolicyviolation', (event) => console.error(`Violated ${event.violatedDirective}`)),
  );
  await page.goto(url);
  return page;
}

/** The control of this role and accessible name. */
export const named = (page, role, name) => page.locator(`::-p-aria([role="${role}"][name="${name}"])`);

/** Clicks as a person would: not so soon after the last click that it is the second half of a double tap. */
export async function press(locator) {
  await new Promise((resolve) => setTimeout(resolve, 450));
  // Puppeteer would click on the message bar if that were over the control.
  await (await locator.waitHandle()).evaluate((control) => control.scrollIntoView({ block: 'center' }));
  await locator.click();
}

/** Reads the names inside whatever the selector matches, for `expect.poll`. */
export const namesIn = (page, selector) => () =>
  page.evaluate(
    (selector) => [...document.querySelectorAll(`${selector} bdi`)].map((name) => name.textContent),
    selector,
  );
