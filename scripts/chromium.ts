// Starts the machine's own Chromium, for the browser tests and the screenshot.

import { type Browser, chromium } from 'playwright-core';
import { installedBrowser } from './installed-browser.js';

/** A name for this machine that a browser does not trust as it does `localhost`. */
export const CLUB_HOST = 'club.test';

export function launchChromium(): Promise<Browser> {
  const executablePath = installedBrowser('CHROMIUM', ['chromium', 'chromium-browser', 'google-chrome']);
  return chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', `--host-resolver-rules=MAP ${CLUB_HOST} 127.0.0.1`],
  });
}
