// Drafts an editable SDL from a sample of the upstream's responses, or from its OpenAPI description.

import { DEFAULT_LIMITS } from '../limits.js';
import { DEFAULT_CONVENTIONS } from '../model/upstreams.js';
import { Boundary } from '../upstream/boundary.js';
import { type HeaderOptions, headersBuilder } from '../upstream/headers.js';
import type { OperationOptions } from '../upstream/operation-finder.js';
import { Upstream } from '../upstream/upstream.js';
import { Notices } from './notices.js';
import { surveyUpstream } from './sample/index.js';
import { Reader } from './sample/reader.js';
import { sampledSdl } from './sample/sdl.js';

export interface DraftOptions extends OperationOptions {
  /** The server's base URL. With `openapi` it is optional, and only sets what paths are relative to. */
  readonly upstream?: string | URL | undefined;
  /** An OpenAPI 3 description, as JSON or YAML text, a parsed object, or a file path. No request is then sent. */
  readonly openapi?: string | object | undefined;
  /** The collections to start from. Without them, the entry point's links are followed. */
  readonly types?: readonly string[] | undefined;
  readonly authorization?: string | undefined;
  /** A function is called with an empty context, as a draft has no caller. */
  readonly headers?: HeaderOptions['headers'];
  readonly aliases?: readonly (string | URL)[] | undefined;
  /** Called with each notice of what the draft omits or assumes. The SDL's opening comments repeat them. */
  readonly warn?: ((message: string) => void) | undefined;
  /** Called with a progress message at each request and before each wait. */
  readonly progress?: ((message: string, isWaiting: boolean) => void) | undefined;
}

const SURVEY_LIMITS = { requests: 5_000, bytes: 2 ** 29, operationTimeoutMs: 30 * 60_000 };

export async function draftSchema(options: DraftOptions): Promise<string> {
  const { upstream, openapi, types, authorization, aliases, fetch, limits, warn, progress } = options;
  const notices = new Notices();
  const boundary = upstream === undefined ? undefined : new Boundary(upstream, aliases);
  let sdl: string;
  if (openapi !== undefined) {
    if (types) throw new Error('A draft from OpenAPI has all of its operations, so it takes no collections.');
    sdl = await (await import('./openapi/index.js')).sdlFromOpenApi(openapi, boundary?.base, notices);
  } else if (boundary) {
    const settings = {
      boundary,
      fetch,
      limits: { ...DEFAULT_LIMITS, ...SURVEY_LIMITS, ...limits },
      mediaType: DEFAULT_CONVENTIONS.mediaType,
      // The reader does its own retries, with longer waits and progress messages.
      retries: 0,
    };
    const headers = await headersBuilder(
      { headers: options.headers, authorization: () => authorization },
      true,
    )({}).catch((error: Error) => {
      throw new Error(`The headers function failed. A draft has no caller, so its context is empty: ${error.message}`);
    });
    const reader = new Reader(new Upstream({ ...settings, headers: async () => headers }), headers, notices, progress);
    sdl = sampledSdl(await surveyUpstream(reader, types));
  } else {
    throw new Error('A draft needs an upstream, or an OpenAPI description.');
  }

  const warnings = notices.all();
  for (const warning of warnings) warn?.(warning);
  const source =
    openapi === undefined
      ? 'Drafted from a sample of the upstream, which may have more. No write was tried: remove the mutations that it lacks.'
      : "Drafted from the upstream's OpenAPI description. Edit it as you like.";
  return `${[source, ...warnings].map((note) => `# ${note}\n`).join('')}\n${sdl}\n`;
}
