// Collects the players that a sheet adds, and asks about each that the roster may have already.

import { counted } from '../../domain/counted.js';
import { fold } from '../../domain/fold.js';
import { groupBy } from '../../domain/groups.js';
import { forEachYielding } from '../../runtime/event-loop.js';
import { everyPlayerName, fetchNameKeys } from '../../store/import-queries.js';
import { fetchPlayerNames } from '../../store/read/fetch.js';
import { answer, type Parameter } from '../3-reading/question.js';
import { type Choices, formatSame } from './choices.js';
import { addedReading } from './contested-names.js';
import { IdSet } from './id-set.js';
import type { ListedPlayers } from './listed-players.js';
import { shortKeyOf } from './name-index.js';
import { nameKeyOf } from './namesakes.js';
import { addIfRoom, type BatchPlan, type PlanContext } from './plan.js';
import { repeatQuestions } from './repeated-names.js';
import { SimilarNames } from './similar-names.js';

/** An import by id takes the same memory for any size, so it keeps only this many new names. */
const MAX_KEPT_BY_ID = 10_000;
const FEW = 3;
const NO_MATCH = 255;

export class Newcomers {
  private readonly names: string[] = [];
  private readonly lines: number[] = [];
  private count = 0;
  /** The new players whose names a stored player has too. Matching by name leaves none. */
  private readonly existing = { count: 0, names: [] as string[] };

  constructor(private readonly context: PlanContext) {}

  async add(creations: BatchPlan['creations']): Promise<void> {
    const { connection, reading, choices, lastPlayerId } = this.context;
    const { isMatchedByName, sport } = reading;
    if (isMatchedByName && lastPlayerId === 0) return;
    const doubtful = creations.filter(({ row }) => !choices.newLines.has(row.line));
    const keys = isMatchedByName || lastPlayerId === 0 ? [] : doubtful.map(({ after }) => fold(after.name));
    const existing = keys.length > 0 ? await fetchNameKeys(connection, sport, keys, lastPlayerId) : undefined;
    for (const { row, after } of doubtful) {
      if (existing?.has(fold(after.name)) && this.existing.count++ < FEW) this.existing.names.push(after.name);
      if (this.count++ >= MAX_KEPT_BY_ID && !isMatchedByName) continue;
      this.names.push(after.name);
      this.lines.push(row.line);
    }
  }

  /** Call after the last row. */
  async review(listed: ListedPlayers): Promise<void> {
    const { reading, choices, findings, lastPlayerId } = this.context;
    this.reportExistingNames();
    if (!reading.isMatchedByName && choices.repeats !== 'namesakes' && choices.match !== 'id') this.askAboutRepeats();
    if (this.names.length === 0 || lastPlayerId === 0) return;
    await this.findSimilar(listed);
    if (this.count > this.names.length)
      findings.notices.push(
        `Only the first ${counted(MAX_KEPT_BY_ID, 'new name')} were compared with the roster's. To compare all, use --match name.`,
      );
  }

  private reportExistingNames(): void {
    const { count, names } = this.existing;
    const { choices, findings } = this.context;
    if (count === 0) return;
    const some = [...names, ...(count > FEW ? ['…'] : [])].join(', ');
    findings.notices.push(
      `${counted(count, 'name exists', 'names exist')} on the roster already (${some}), and such a row adds another player. To update them instead, use --match name or --adopt.`,
    );
    if (choices.match) return;
    findings.questions.push({
      kind: 'existing-name',
      message: `Are the rows with a name that the roster has (${some}) the same people?`,
      answers: [answer('Yes, update them', ['match', 'name']), answer('No, add namesakes', ['match', 'id'])],
    });
  }

  /** When rows are matched by name, matching has asked. */
  private askAboutRepeats(): void {
    const groups = [...groupBy(this.names.keys(), (index) => [nameKeyOf(this.names[index] as string)]).values()];
    const repeats = groups
      .filter((indexes) => indexes.length > 1)
      .map((indexes) => {
        const lines = indexes.map((index) => this.lines[index] as number);
        return { name: this.names[indexes[0] as number] as string, lines, added: lines };
      });
    this.context.findings.questions.push(...repeatQuestions(repeats));
  }

  /** Pairs each new name with the absent player that it resembles most, on whichever team, unless another is closer. */
  private async findSimilar(listed: ListedPlayers): Promise<void> {
    const { connection, reading, choices, findings, lastPlayerId } = this.context;
    const { length } = this.names;
    const [differences, ids, ties] = [new Uint8Array(length).fill(NO_MATCH), new Int32Array(length), new IdSet()];
    let similar: SimilarNames | undefined;
    for await (const players of everyPlayerName(connection, lastPlayerId)) {
      const absent = players.filter(({ id, name }) => listed.isAbsent(id, name));
      if (absent.length > 0) similar ??= await SimilarNames.of(this.names);
      await forEachYielding(absent, ({ id, name }) => {
        const found = similar?.resembling(name) ?? [];
        // An import by id has already reported a name that is exactly the same.
        const isSame = ({ index }: { index: number }): boolean => fold(this.names[index] as string) === fold(name);
        if (!reading.isMatchedByName && found.some(isSame)) return;
        const least = Math.min(...found.map(({ difference }) => difference));
        for (const { index } of found.filter(({ difference }) => difference === least)) {
          if (least === differences[index]) ties.add(index);
          if (least < Number(differences[index])) [differences[index], ids[index]] = [least, id];
        }
      });
    }

    const first: number[] = [];
    for (const [index, id] of ids.entries()) if (id > 0) addIfRoom(first, () => index);
    findings.similarCount = ids.filter((id) => id > 0).length;
    const oldNames = await fetchPlayerNames(
      connection,
      first.map((index) => Number(ids[index])),
    );
    const differenceAt = (index: number): number => Number(differences[index]);
    for (const index of first) {
      const [line, name, id] = [Number(this.lines[index]), String(this.names[index]), Number(ids[index])];
      const oldName = String(oldNames.get(id));
      findings.similar.push({ line, name, resembles: { id, name: oldName } });
      findings.learned.push(addedReading(shortKeyOf(name)));

      const rivals = first.filter((other) => ids[other] === id).sort((a, b) => differenceAt(a) - differenceAt(b));
      // Only a line and an id tell namesakes apart.
      const needsId = ties.has(index) || rivals.some((other) => other !== index && this.names[other] === name);
      const same: Parameter = ['same', needsId ? `${line}=#${id}` : formatSame(name, oldName)];
      const answers = [
        answer('Yes, rename the player', same, ...byName(choices)),
        answer('No, add another', ['new', line]),
      ];
      findings.questions.push({
        kind: 'similar-name',
        message: `${name}, on line ${line}, was taken as a new player, but ${oldName} is not in the sheet. Is that one person?`,
        answers: rivals[0] === index ? answers : answers.toReversed(),
      });
    }
  }
}

/** `--same` implies `--match name`, unless `--match id` was given. */
function byName({ match }: Choices): Parameter[] {
  return match === 'id' ? [['match', 'name']] : [];
}
