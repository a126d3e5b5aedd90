// `teamsheet gateway`: drafts an SDL from a JSON:API server, or serves one.

import { readFile } from 'node:fs/promises';
import { concatAST, type DocumentNode, GraphQLError, parse, Source } from 'graphql';
import { createGatewaySchema, draftSchema } from '../../gateway/index.js';
import { readGatewayConfig } from '../../server/config.js';
import { openGateway } from '../../server/gateway/site.js';
import { listenWith } from '../../server/http-server.js';
import { chooseLogger } from '../../server/logger.js';
import { createServer } from '../../server/server.js';
import { loadOptions } from '../config-file.js';
import { serveUntilSignalled } from '../serving.js';

export interface GatewayCommandOptions {
  readonly upstream: string;
  readonly draft?: string | true;
  readonly schema?: string;
  readonly config?: string;
}

export async function gateway({
  upstream,
  draft,
  schema: file,
  config: configFile,
}: GatewayCommandOptions): Promise<void> {
  const options = await loadOptions(configFile);
  const config = readGatewayConfig(options.env);
  const { limits, draftAuthorization } = config;
  if (draft) {
    const types =
      draft === true
        ? undefined
        : draft
            .split(',')
            .map((name) => name.trim())
            .filter(Boolean);
    const timing = { timeoutMs: limits.timeoutMs };
    process.stdout.write(
      await draftSchema({ upstream, types, authorization: draftAuthorization, limits: timing, warn: console.error }),
    );
    return;
  }
  if (!file && options.typeDefs.definitions.length === 0)
    throw new Error('Give --schema FILE to serve, or --draft to write such a file.');

  const { resolvers, plugins } = options;
  const typeDefs = concatAST([...(file ? [await readSdl(file)] : []), options.typeDefs]);
  const schema = withLine(() => createGatewaySchema({ typeDefs, resolvers, upstream, limits }));
  const logger = await chooseLogger(options.logger, config.logLevel);
  const served = await createServer(config, logger, (services) => openGateway(services, { schema, upstream, plugins }));
  const server = await listenWith(config, served);
  const text = `GraphQL and GraphiQL are at ${config.publicUrl ?? server.url}/graphql`;
  await serveUntilSignalled(server, logger, options.logger, { text });
}

async function readSdl(file: string): Promise<DocumentNode> {
  // PowerShell's > writes UTF-16.
  const bytes = await readFile(file);
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  return withLine(() => parse(new Source(text, file)));
}

/** Says where in which SDL an error is, if GraphQL knows. */
function withLine<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const line = error instanceof GraphQLError && error.locations?.[0]?.line;
    throw line ? new Error(`${error.source?.name}, line ${line}: ${error.message}`) : error;
  }
}
