// `teamsheet gateway` and `teamsheet-gateway`: drafts an SDL from a JSON:API server, or serves one.

import { readFile } from 'node:fs/promises';
import { concatAST, type DocumentNode, GraphQLError, parse, Source } from 'graphql';
import { draftSchema, type GatewayServerOptions } from '../../gateway/index.js';
import { validateHeaders } from '../../gateway/upstream/headers.js';
import { isNonEmpty } from '../../gateway/upstream/services.js';
import { type GatewayConfig, readGatewayConfig } from '../../server/config.js';
import { gatewaySite, type UpstreamsOptions } from '../../server/gateway/open.js';
import { listenWith } from '../../server/http-server.js';
import { chooseLogger } from '../../server/logger.js';
import { createServer } from '../../server/server.js';
import { loadOptions, type ServerFlags } from '../config-file.js';
import { progressDisplay } from '../progress-display.js';
import { serveUntilSignalled } from '../serving.js';

interface GatewayCommandOptions extends ServerFlags {
  readonly upstream?: string;
  readonly draft?: string | true;
  readonly openapi?: string;
  readonly schema?: string;
  readonly forward?: readonly string[];
  readonly alias?: readonly string[];
  readonly guard?: boolean;
}

type UpstreamOptions = Pick<UpstreamsOptions, 'headers' | 'forward' | 'aliases'>;

export async function gateway(flags: GatewayCommandOptions): Promise<void> {
  const { upstream, schema: file } = flags;
  const options = await loadOptions(flags, ['headers', 'forward', 'aliases', 'upstreams', 'guard']);
  const { upstreams, guard = false }: GatewayServerOptions = options.exported;
  if (typeof guard !== 'boolean') throw new Error('guard must be true or false.');
  const config = readGatewayConfig(options.env, !flags.draft && (flags.guard || guard));
  const upstreamOptions = mergeUpstreamOptions(options.exported, flags, config.upstreamHeaders);
  if (flags.openapi && !flags.draft)
    throw new Error('--openapi needs --draft. Serve the SDL that it writes with --schema.');
  if (!upstream && !(flags.draft ? flags.openapi : upstreams))
    throw new Error("Give --upstream URL, the JSON:API server's base URL.");
  if (flags.draft) return printDraft(flags, config, upstreamOptions);
  if (!file && options.typeDefs.definitions.length === 0)
    throw new Error('Give --schema FILE to serve, or --draft to write such a file.');
  if (!upstream && Object.values(upstreamOptions).some(isNonEmpty))
    throw new Error(
      'UPSTREAM_HEADERS, headers, forward and aliases belong to --upstream, which is not given. ' +
        'Each of the upstreams has options of its own.',
    );

  const typeDefs = concatAST([...(file ? [await readSdl(file)] : []), options.typeDefs]);
  const openSite = withErrorLocation(() =>
    gatewaySite(config, { ...options, typeDefs }, { ...upstreamOptions, upstream, upstreams }),
  );
  const logger = await chooseLogger(options.logger, config.logLevel);
  const server = await listenWith(config, await createServer(config, logger, openSite));
  const text = `GraphQL and GraphiQL are at ${config.publicUrl ?? server.url}/graphql`;
  await serveUntilSignalled(server, logger, options.logger, text);
}

/** Merges the config file, the flags and `UPSTREAM_HEADERS`. The file's headers take precedence. */
function mergeUpstreamOptions(
  { headers, forward = [], aliases = [] }: UpstreamOptions,
  flags: GatewayCommandOptions,
  defaults: GatewayConfig['upstreamHeaders'],
): UpstreamOptions {
  const merge = (own: unknown): Record<string, string> => ({ ...defaults, ...validateHeaders(own) });
  return {
    headers: typeof headers === 'function' ? async (context) => merge(await headers(context)) : merge(headers),
    forward: [forward, flags.forward ?? []].flat(),
    aliases: [aliases, flags.alias ?? []].flat(),
  };
}

async function printDraft(
  { upstream, draft, openapi: file }: GatewayCommandOptions,
  { limits, draftAuthorization: authorization }: GatewayConfig,
  { headers, aliases }: UpstreamOptions,
): Promise<void> {
  const types =
    typeof draft === 'string'
      ? draft
          .split(',')
          .map((name) => name.trim())
          .filter(Boolean)
      : undefined;
  const openapi = file === undefined ? undefined : `${await readText(file)}\n`;
  const display = progressDisplay(process.stderr);
  const warnings: string[] = [];
  const sdl = await draftSchema({
    ...{ upstream, types, openapi, authorization, headers, aliases },
    limits: { timeoutMs: limits.timeoutMs },
    progress: display.show,
    warn: (message) => warnings.push(message),
  }).finally(display.clear);
  for (const warning of warnings) console.error(warning);
  process.stdout.write(sdl);
}

async function readText(file: string): Promise<string> {
  // PowerShell's > writes UTF-16.
  const bytes = await readFile(file);
  return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
}

async function readSdl(file: string): Promise<DocumentNode> {
  const text = await readText(file);
  return withErrorLocation(() => parse(new Source(text, file)));
}

/** Adds the SDL's file and line to an error that has a location. */
function withErrorLocation<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const line = error instanceof GraphQLError && error.locations?.[0]?.line;
    throw line ? new Error(`${error.source?.name}, line ${line}: ${error.message}`) : error;
  }
}
