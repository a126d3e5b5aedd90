// GraphiQL's page, for both the roster and the gateway.

import { type Asset, asset, HTML, inlineScript } from './assets.js';
import { storedToken } from './scripts/stored-token.js';
import { startTokenBar } from './scripts/token-bar.js';

interface GraphiqlOptions {
  readonly title: string;
  /** The start of the key under which the browser keeps the token. */
  readonly tokenName: string;
  readonly defaultTabs?: { query: string }[];
}

/** GraphiQL leaves a stale offset on the tabs it opens with, so each would jump away from its first click. */
const TAB_OFFSET_FIX = '.graphiql-tab { transform: none !important; }';

const TOKEN_BAR_STYLE = `
  #body { display: flex; flex-direction: column; height: 100vh; }
  #body > #root { flex: 1; min-height: 0; }
  #root .graphiql-container { height: 100%; }
  #token-bar { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; padding: 8px 16px; font: 14px system-ui;
    color-scheme: light dark; color: CanvasText; background: Canvas; border-bottom: 1px solid #8884; }
  #token-bar :is(input, button) { padding: 4px 8px; font: inherit; }`;

const TOKEN_BAR = `<form id="token-bar"><label>Token <input type="password" autocomplete="off"></label>
  <button>Sign in</button><button type="button" hidden>Sign out</button><output></output></form>`;

export function graphiqlAsset({ tokenName, ...options }: GraphiqlOptions): Asset {
  return asset(HTML, async () => {
    const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
    const script = inlineScript(`(${startTokenBar})((${storedToken})('${tokenName}'))`);
    return renderGraphiQL({ favicon: 'data:,', ...options })
      .replace('<style>', `<style>${TAB_OFFSET_FIX}${TOKEN_BAR_STYLE}`)
      .replace('<div id="root">', (root) => TOKEN_BAR + script + root);
  });
}
