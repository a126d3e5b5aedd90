// `teamsheet serve`: listens until it gets SIGTERM or SIGINT.

import { DEVELOPMENT_TOKEN } from '../../server/config.js';
import { listen } from '../../server/listen.js';
import { chooseLogger } from '../../server/logger.js';
import { readConfig } from '../../server/roster/config.js';
import { LINKS } from '../../server/routes/home.js';
import { loadOptions, type ServerFlags } from '../config-file.js';
import { serveUntilSignalled } from '../serving.js';
import { table } from '../text.js';

export async function serve(flags: ServerFlags): Promise<void> {
  const options = await loadOptions(flags);
  const config = readConfig(options.env);
  const logger = await chooseLogger(options.logger, config.logLevel);
  const server = await listen(config, logger, options);

  const base = config.publicUrl ?? server.url;
  const access = config.exposed ? 'Exposed' : 'Local';
  const token =
    config.tokens.get('admin') === DEVELOPMENT_TOKEN ? ' The admin token is the development one, in the README.' : '';
  const text = [
    `Teamsheet is listening on ${server.url}\n`,
    `${table(LINKS.map(([name, path]) => [`  ${name}`, base + path]))}\n`,
    `${access}: callers without a token have the role "${config.anonymousRole}".${token}\n`,
  ].join('\n');
  const fields = { links: LINKS.map(([, path]) => base + path), exposed: config.exposed };
  await serveUntilSignalled(server, logger, options.logger, text, fields);
}
