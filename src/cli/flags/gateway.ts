import { type Command, Option } from 'commander';
import { repeatable } from './values.js';

const CONFIG =
  'a module whose default export has plugins, typeDefs, resolvers, federation, logger, env, upstreams, headers, forward, aliases or guard';

/** Defines both `teamsheet gateway` and `teamsheet-gateway`. */
export function defineGateway(command: Command): void {
  command
    .description('serve GraphQL over any JSON:API server; it needs no database')
    .option('--upstream <url>', "the server's base URL; --config can name several")
    .addOption(
      new Option(
        '--draft [types]',
        'print an SDL to edit, from the entry point or from collections such as books,authors',
      ).conflicts('schema'),
    )
    .option('--openapi <file>', 'with --draft: draft from an OpenAPI 3 file, as JSON or YAML, and send no request')
    .option('--schema <file>', 'the SDL to serve, on HOST and PORT')
    .option('--forward <name>', "pass this header of the caller's on to the upstream (repeatable)", repeatable)
    .option('--alias <url>', "another base URL that the upstream's links may have (repeatable)", repeatable)
    .option('--guard', "with --schema: hold callers to Teamsheet's own roles, tokens, JWTs and rate limit")
    .option('--federation', 'with --schema: be an Apollo Federation 2 subgraph')
    .option('--config <file>', CONFIG)
    .action(async (options) => (await import('../commands/gateway.js')).gateway(options));
}
