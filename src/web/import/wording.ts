// Rewords the importer's messages, which speak of the command's options, to name the page's controls.

import { type Rewordings, reworded } from '../sentences.js';

export const LABELS = {
  adopt: 'Fit the sport to the sheet',
  'skip-invalid': 'Skip bad rows',
  'sync-teams': 'Take players off teams that do not list them',
  rename: 'Rename players as in the sheet',
  options: 'More options',
  sheet: 'Worksheet',
  encoding: 'Text encoding',
  names: 'Column of names',
  team: 'Squad for every row',
  scale: 'Scale',
  value: 'What a word is worth',
} as const;

const tick = (name: keyof typeof LABELS): string => `tick “${LABELS[name]}”`;
const option = (name: keyof typeof LABELS): string => `“${LABELS[name]}”, under “${LABELS.options}”`;

/** All are applied, in this order. */
const REWORDINGS: Rewordings = [
  [/add --adopt(, which [^.]*)?/, tick('adopt')],
  [/read only with --adopt/, `new: to read it, choose what it holds`],
  [/^\S+ changes the sport, so it needs --adopt/, `To change the sport or its scale, ${tick('adopt')}`],
  [/--confirm answers a question that only --adopt asks/, `For your answers to count, ${tick('adopt')}`],
  [/use --adopt with --scale/, `use ${option('scale')}`],
  [/add --skip-invalid/, tick('skip-invalid')],
  [/use --sync-teams/, tick('sync-teams')],
  [/--sync-teams needs a column of teams/, `“${LABELS['sync-teams']}” needs a team`],
  [/use --same "NEW NAME=OLD NAME"/, `${tick('rename')}, under “${LABELS.options}”`],
  [/use --sheet/, `use ${option('sheet')}`],
  [/with --encoding/, `in ${option('encoding')}`],
  [/--sheet is for/, 'A worksheet can be chosen only in'],
  [/--encoding is for/, 'An encoding can be chosen only for'],
  [/with --map COLUMN=name/, `in ${option('names')}`],
  [/Name (its column|one) with --map COLUMN=team/, `Fill in “${LABELS.team}”, or choose a column of teams`],
  [/with --map COLUMN=FIELD(, where [^.]*)?/, 'under “Columns”'],
  [/--map COLUMN=overall names any other/, 'You can choose any other under “Columns”'],
  [/--map reads the column (".*") as/, 'The column $1 is read as'],
  [/with --value WORD=NUMBER/, `in ${option('value')}`],
  [/by --map/, 'as you chose'],
  [/--value has said|--(skip|keep-name) says so/, 'you chose'],
  [/--value names words/, 'You gave a worth to words'],
  [/--(map|position|new|skip|keep-name) names/, 'One of your choices names'],
  [/is given to both --new and --skip/, 'cannot be both added and skipped'],
  [/^(Invalid value for \w+: .*)?Write "?[A-Z ]+[=-][A-Z]+.*/s, 'One of your choices cannot be used. Take it back.'],
  [/^--same ".*" changed nothing/s, 'One of your answers changes nothing'],
  [/^--same ".*": /s, 'One of your answers cannot be used, as '],
  [/The sheet's name comes first|Give one of the two to --new or --skip|Write \S*#.*(?=\.)/, 'Take that answer back'],
  [/on the page or with DELETE \/api\/player(\/\d+)?/, 'in the roster'],
  [/could be the player with the id .*/, 'could be one of several players. Answer the question about this line.'],
  [/^--sport chooses .* already (.*?)\. Import.*/s, 'This roster’s sport is $1 already. Change it in the Sport view.'],
  [/To load it, use "teamsheet restore"/, 'Whoever runs this server can restore it'],
  [/, or use --match id/, ''],
  [/one that was adopted, and was read as remembered/, 'an earlier one, and was read as remembered'],
  [/^(Kept \S+) membership(s?)/, '$1 place$2 in teams'],
  [/^Invalid value for \S+: (.*?)\. (?=[A-Z])/s, '“$1” cannot be used. '],
  [/ \((or )?change the numbers?( for another order)?\)$/, ''],
];

export function inPageWords(message: string): string {
  return reworded(message, REWORDINGS);
}
