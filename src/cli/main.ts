#!/usr/bin/env node
import { Command, Option } from 'commander';
import { VERSION } from '../server/version.js';
import { defineGateway } from './flags/gateway.js';
import { definePick } from './flags/pick.js';
import { defineRotate } from './flags/rotate.js';
import { defineSides } from './flags/sides.js';
import { count, repeatable } from './flags/values.js';
import { setHeapFlags } from './heap-flags.js';
import { runProgram } from './run-program.js';

setHeapFlags();

const CONFIG = 'a module whose default export has plugins, typeDefs, resolvers, federation, logger or env';

// Each command is loaded when it is run, so that --help is quick and an import does not load a web server.
const program = new Command('teamsheet')
  .description('Keeps a roster of players and picks the best team from it.')
  .version(VERSION)
  .showHelpAfterError('Add --help for usage.')
  .addHelpText('after', '\nThe roster is kept in ./teamsheet.db, or wherever DATABASE_URL says.');

program
  .command('serve')
  .description('apply pending migrations, then serve GraphQL, JSON:API and /api')
  .option('--federation', 'be an Apollo Federation 2 subgraph')
  .option('--config <file>', CONFIG)
  .action(async (options) => (await import('./commands/serve.js')).serve(options));

program
  .command('migrate')
  .description('apply pending migrations')
  .action(async () => (await import('./commands/migrate.js')).migrateRoster());

program
  .command('sport')
  .description("print the roster's sport as JSON, or set it")
  .argument('[sport]', 'a shipped sport, such as football, or a JSON file')
  .action(async (sport) => {
    const { printSport, setSport } = await import('./commands/sport.js');
    await (sport === undefined ? printSport() : setSport(sport));
  });

program
  .command('schema')
  .description("print the GraphQL schema for the roster's sport")
  .option('--federation', 'print it as an Apollo Federation 2 subgraph, for a composer')
  .option('--config <file>', CONFIG)
  .action(async (options) => (await import('./commands/schema.js')).printSdl(options));

program
  .command('seed')
  .description('fill an empty roster with made-up players and teams')
  .option('--players <n>', 'how many players', count, 60)
  .action(async ({ players }) => (await import('./commands/seed.js')).seedRoster(players));

program
  .command('import')
  .description('add or update players from a CSV file or an .xlsx workbook, all or nothing')
  .argument('<file>', 'the file, or - for standard input')
  .option('--adopt', 'take the sheet as it is, and fit the sport to it')
  .addOption(new Option('--match <by>', 'how a row finds its player; --adopt matches by name').choices(['id', 'name']))
  .option('--map <column=field>', 'say what a column holds, such as sprint_speed=speed (repeatable)', repeatable)
  .option(
    '--position <word=position>',
    'say what a position word means, such as Libero=defender (repeatable)',
    repeatable,
  )
  .option('--value <word=number>', 'say what a word in a rating is worth, such as Advanced=3 (repeatable)', repeatable)
  .option('--scale <min-max>', 'say what scale the ratings are on, such as 1-10')
  .option('--sport <name>', 'say which shipped sport a new roster starts from')
  .option('--confirm <kind>', 'say that the reading is right, where a question doubts it (repeatable)', repeatable)
  .option('--same <new=old>', 'say that a new name is a stored player, and rename that player (repeatable)', repeatable)
  .option('--keep-name <line>', "do not rename this row's player, even with --same (repeatable)", repeatable)
  .option('--new <line>', 'add this row as a new player, whatever its name (repeatable)', repeatable)
  .option('--skip <line>', 'leave this row out (repeatable)', repeatable)
  .addOption(
    new Option('--repeats <row>', 'which row counts where a name is on several').choices([
      'first',
      'last',
      'namesakes',
    ]),
  )
  .option('--team <name>', 'put every row on this squad, with its shirt number')
  .option('--sync-teams', 'make each team that the sheet names hold just its rows')
  .option('--ignore-ids', "do not read the sheet's ids")
  .option('--rename', 'trust the ids, even where most names differ from the stored ones')
  .option('--sheet <name>', "a workbook's sheet, by name or number; the first with a header by default")
  .option('--skip-invalid', 'import the good rows even if others are bad')
  .option('--dry-run', 'only report what would happen')
  .option('--expect <plan>', 'import only if that does just what the dry run with this plan showed')
  .option('--encoding <name>', "the file's encoding, if it is not UTF-8, UTF-16 or Windows-1252")
  .action(async (file, options) => (await import('./commands/import.js')).importRoster(file, options));

program
  .command('export')
  .description('write every player as CSV')
  .argument('[file]', 'where to write; standard output by default')
  .option('--teams', "add a column with each player's teams")
  .action(async (file, options) => (await import('./commands/export.js')).exportTo(file, options));

definePick(program.command('pick'));
defineSides(program.command('sides'));
defineRotate(program.command('rotate'));

program
  .command('backup')
  .description('write everything to a file; the server may keep running')
  .argument('<file>', 'where to write')
  .action(async (file) => (await import('./commands/backup.js')).backup(file));

program
  .command('restore')
  .description('load a backup into an empty database of either kind')
  .argument('<file>', 'the backup')
  .action(async (file) => (await import('./commands/backup.js')).restore(file));

defineGateway(program.command('gateway'));

await runProgram(program);
