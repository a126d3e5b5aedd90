// Parses the options that settle doubts about rows: `--same`, `--keep-name`, `--new`, `--skip`, `--repeats`, `--team` and
// `--sync-teams`.

import { Checker } from '../../domain/checker.js';
import { quote, TeamsheetError } from '../../domain/errors.js';
import { tidySpaces } from '../../domain/fold.js';
import { parseId } from '../../domain/ids.js';

export const REPEATS = ['first', 'last', 'namesakes'] as const;

export interface PlanOptions {
  /** Each is `NEW NAME=OLD NAME`, `NEW NAME=#ID`, `LINE=#ID`, or one name whose rows are one player. */
  readonly same?: readonly string[];
  /** Line numbers, or lists of them with commas. */
  readonly new?: readonly string[];
  readonly skip?: readonly string[];
  readonly keepName?: readonly string[];
  /** What every name that is on several rows means. */
  readonly repeats?: (typeof REPEATS)[number];
  readonly team?: string;
  readonly syncTeams?: boolean;
  readonly match?: 'id' | 'name';
}

/** Says that the sheet's player of one name is the stored player of another, or of an id. */
export interface SamePlayer {
  readonly name: string;
  /** Set if `name` is a line's number. */
  readonly line: number | undefined;
  readonly oldName: string;
  readonly oldId: number | undefined;
}

export interface Choices extends Pick<PlanOptions, 'repeats' | 'syncTeams' | 'match' | 'team'> {
  readonly same: readonly SamePlayer[];
  readonly newLines: ReadonlySet<number>;
  readonly skippedLines: ReadonlySet<number>;
  /** The rows that do not rename their players. */
  readonly keptNameLines: ReadonlySet<number>;
}

export function badChoice(message: string): TeamsheetError {
  return new TeamsheetError('BAD_USER_INPUT', message);
}

export function parseChoices(options: PlanOptions): Choices {
  const { same = [], new: added = [], skip = [], keepName = [], repeats, syncTeams, match } = options;
  const [newLines, skippedLines] = [parseLines('new', added), parseLines('skip', skip)];
  const both = [...newLines].find((line) => skippedLines.has(line));
  if (both) throw badChoice(`Line ${both} is given to both --new and --skip.`);
  const keptNameLines = parseLines('keep-name', keepName);
  return {
    same: same.map(parseSame),
    newLines,
    skippedLines,
    keptNameLines,
    repeats,
    syncTeams,
    match,
    team: parseTeam(options.team),
  };
}

export function parseTeam(value: string | undefined): string | undefined {
  if (value === undefined) return undefined;
  const check = new Checker();
  const name = check.name(tidySpaces(value), ['team']);
  for (const { message, reason } of check.faults) throw badChoice(`${message}. ${reason}`);
  return name;
}

function parseLines(option: string, values: readonly string[]): Set<number> {
  const lines = values.flatMap((value) => value.split(','));
  const invalid = lines.find((line) => parseId(line.trim()) === undefined);
  if (invalid === undefined) return new Set(lines.map(Number));
  throw badChoice(`Invalid value for ${option}: ${quote(invalid)}. It must be the number of a line.`);
}

/** An `=` inside a name is written twice. */
export function formatSame(...names: readonly string[]): string {
  return names.map((name) => name.replaceAll('=', '==')).join('=');
}

function parseSame(value: string): SamePlayer {
  const names = /^((?:[^=]|==)+)(?:=((?:[^=]|==)+))?$/s.exec(value)?.slice(1) ?? [];
  const [name, oldName = name] = names.map((each) => each && tidySpaces(each.replaceAll('==', '=')));
  if (!name || !oldName) throw badChoice(`Invalid value for same: ${quote(value)}. Write "NEW NAME=OLD NAME".`);
  const oldId = oldName.startsWith('#') ? parseId(oldName.slice(1)) : undefined;
  return { name, line: oldId && parseId(name), oldName, oldId };
}
