// Looks up headings in the word lists of every language.

import anyAscii from 'any-ascii';
import { fold } from '../../domain/fold.js';
import { ENGLISH, LANGUAGES, type Language } from '../../sports/words.js';

/** `PlayerID` and `player_id` both give `player` and `id`. */
function wordsIn(text: string): string[] {
  const spaced = text.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|(?<=\p{L}{2})(?=\d)/gu, ' ');
  return fold(spaced).match(/[\p{L}\p{M}\p{N}#%°№]+/gu) ?? [];
}

/** A heading without its case, accents, spaces and punctuation, or a parenthesis at its end. */
export function wordKeyOf(text: string): string {
  return wordsIn(withoutParenthesis(text)).join('');
}

function withoutParenthesis(text: string): string {
  return text.replace(/(?<=\S)\s*\([^)]*\)$/, '');
}

/** Concatenates one list from all the languages. */
export function inAllLanguages(listIn: (language: Language) => readonly string[] | undefined): string[] {
  return LANGUAGES.flatMap((language) => listIn(language) ?? []);
}

/** Tests for any of some words in a heading. A word that is listed as `=word` must be all of the heading. */
function hasWordOf(listed: readonly string[]): (heading: string) => boolean {
  const anywhere = new Set(listed.filter((word) => !word.startsWith('=')).map(wordKeyOf));
  const whole = new Set(listed.map(wordKeyOf));
  return (heading) => whole.has(wordKeyOf(heading)) || wordsIn(heading).some((word) => anywhere.has(word));
}

/** Tests whether all of a heading or a cell is one of some words. */
function isOneOf(listed: readonly string[]): (text: string) => boolean {
  return hasWordOf(listed.map((word) => `=${word}`));
}

const NAME_ROLES = ['name', 'firstName', 'lastName'] as const;
const ROLES = [...NAME_ROLES, 'position', 'otherPositions', 'team', 'cost', 'overall'] as const;
/** These words are also common in cells and in titles, so they do not mark a line as the header. */
const DETAILS = ['number', 'gender', 'available', 'unavailable', 'status', 'country'] as const;
export type HeadedRole = (typeof ROLES | typeof DETAILS)[number];

function byRole<Value>(build: (role: HeadedRole) => Value): Record<HeadedRole, Value> {
  return Object.fromEntries([...ROLES, ...DETAILS].map((role) => [role, build(role)])) as Record<HeadedRole, Value>;
}

/** Each language lists the best heading first, so a heading's rank is its place in its own list. */
const RANKS = byRole((role) => {
  const ranked = LANGUAGES.flatMap(
    ({ headings }) => headings[role]?.map((heading, rank) => [wordKeyOf(heading), rank] as const) ?? [],
  );
  return new Map(ranked.toSorted(([, a], [, b]) => b - a));
});
const HINTS = byRole((role) => hasWordOf(inAllLanguages(({ hints }) => hints[role])));

/** Lower is better. Undefined unless the whole heading is a known one for the role. */
export function rankOf(role: HeadedRole, heading: string): number | undefined {
  return RANKS[role].get(wordKeyOf(heading));
}

export function isHeadingFor(role: HeadedRole, heading: string): boolean {
  return rankOf(role, heading) !== undefined;
}

/** Whether it is a known heading for the name, or for a part of it. */
export function isNameHeading(heading: string): boolean {
  return NAME_ROLES.some((role) => isHeadingFor(role, heading));
}

export function hintsAt(role: HeadedRole, heading: string): boolean {
  return HINTS[role](heading);
}

export function hintsAtName(heading: string): boolean {
  return NAME_ROLES.some((role) => hintsAt(role, heading));
}

/** Many languages have the word from Latin: `Pozice`, `Posisi`, `Позиция`. */
export function isCognateOfPosition(heading: string): boolean {
  return /^po[sz][iy][tcsz]\w{1,4}$/i.test(anyAscii(heading));
}

/** Such as `Value`. */
export const isCostOrRating = isOneOf(inAllLanguages(({ costOrRating }) => costOrRating));
export const isContact = hasWordOf(inAllLanguages(({ contact }) => contact));
/** Such as `Parent name` or `Club logo`. */
export const isAboutSomethingElse = hasWordOf(inAllLanguages(({ others }) => others));

/** Such as `Coach`, where a position would be. */
export const isStaff = isOneOf(inAllLanguages(({ staff }) => staff));
/** Such as `DT`, which marks a coach where a shirt number would be, but is also a position. */
export const isStaffCode = isOneOf(inAllLanguages(({ staffCodes }) => staffCodes));
export const isGender = isOneOf(inAllLanguages(({ genders }) => genders));
/** Such as `Overseas`, a yes or no that is not about attendance. */
export const isOtherFlag = hasWordOf(inAllLanguages(({ flags }) => flags));
/** Such as `Bowler`, which shows that a column holds positions, though no shipped sport has it. */
export const isOtherSportsPosition = isOneOf(inAllLanguages(({ otherSports }) => otherSports));
const LOOKALIKES = LANGUAGES.flatMap(({ lookalikes }) => lookalikes.map((words) => words.map(wordKeyOf)));

/** Whether some positions are those of a sport that borrows a shipped one's words, as rugby's `Back` and `Forward` are. */
export function areLookalikes(cells: Iterable<string>): boolean {
  const found = new Set([...cells].map((cell) => wordsIn(cell)[0] ?? ''));
  return LOOKALIKES.some(
    (words) => found.size > 1 && found.has(words[0] ?? '') && [...found].every((word) => words.includes(word)),
  );
}

export const isNegated = hasWordOf(inAllLanguages(({ negations }) => negations));
/** Such as `Seed` or `Handicap`, where the lowest number is the best. */
export const isTier = hasWordOf(inAllLanguages(({ tiers }) => tiers));
const namesRank = hasWordOf(inAllLanguages(({ ranks, tiers }) => [...ranks, ...tiers]));
/** Such as `Total` or `Average`. */
export const isSummary = hasWordOf(inAllLanguages(({ summaries }) => summaries));
/** Such as `Goals`, which has no upper limit. */
export const isTally = hasWordOf(inAllLanguages(({ tallies }) => tallies));
/** Such as `Yellow cards`, where more is worse. */
export const isFault = hasWordOf(inAllLanguages(({ faults }) => faults));
export const mayBeSchoolYear = hasWordOf(inAllLanguages(({ schoolYears }) => schoolYears));

/** Such as `PPG`, which is points per game in one sport, and power-play goals in another. */
export const isAmbiguous = isOneOf(inAllLanguages(({ ambiguous }) => ambiguous));
/** Such as `Index` or `S. No.`. */
export const mayCountRows = hasWordOf(inAllLanguages(({ counters }) => counters));

/** Whether any word of the heading is one for a rating, as in `Playing level`. */
export const mentionsRating = hasWordOf(
  inAllLanguages(({ headings, hints }) =>
    [...(headings.overall ?? []), ...(hints.overall ?? [])].filter((word) => word.length > 2),
  ),
);
const RATING_ENDINGS = inAllLanguages(({ ratingEndings }) => ratingEndings).map(wordKeyOf);
const isBest = hasWordOf(inAllLanguages(({ bests }) => bests));

/** Such as `Level (1 = best)`. */
export function saysOneIsBest(heading: string): boolean {
  return isBest(/(?<![\d-])1(?!\d)([^\d,;]*)/.exec(heading)?.[1] ?? '');
}

function isRatingWord(word: string): boolean {
  return mentionsRating(word) && !isTally(word) && !isSummary(word) && !isAmbiguous(word);
}

const namesAbility = hasWordOf(
  inAllLanguages(({ abilities, skills }) => [...abilities, ...Object.entries(skills).flat(2)]),
);

/** Such as `Short passing`, but not `Passing yards`. */
export function isAbility(heading: string): boolean {
  return namesAbility(heading) && !isFault(heading) && (headlineGroupOf(heading) ?? RATINGS) === RATINGS;
}

/** The first two groups of `headlines`. */
const [RATINGS, POINTS] = [1, 2];
const HEADLINES = [...new Set(inAllLanguages(({ headlines }) => Object.keys(headlines)))].sort().map((group) => {
  const words = inAllLanguages(({ headlines }) => headlines[group]);
  return { group: Number(group), whole: new Set(words.map(wordKeyOf)), matches: hasWordOf(words) };
});

function headlineGroupOf(heading: string): number | undefined {
  const key = wordKeyOf(heading);
  const listed = HEADLINES.find(({ whole }) => whole.has(key)) ?? HEADLINES.find(({ matches }) => matches(heading));
  const isRating = (word: string): boolean => isRatingWord(word) || RATING_ENDINGS.some((end) => word.endsWith(end));
  return listed?.group ?? (wordsIn(heading).some(isRating) ? RATINGS : undefined);
}

/** Such as `Scout score`, but not `Passing score`, which rates one skill. */
export function ratesPlayers(heading: string): boolean {
  const namesSkill = wordsIn(heading).some((word) => namesAbility(word) && !mentionsRating(word));
  return headlineGroupOf(heading) === RATINGS && !namesSkill;
}

/** Such as `Average`, `Final score` or `Coach rating`, which may stand beside the skills that it is made from. */
export function sumsUpSkills(heading: string): boolean {
  if (!ratesPlayers(heading)) return isSummary(heading) && wordsIn(heading).length === 1;
  const addsNoSkill = (word: string): boolean =>
    ratesPlayers(word) || QUALIFIERS.has(word) || isAboutSomethingElse(word) || /^\d+$/.test(word);
  return isSummary(heading) || (wordsIn(heading).length > 1 && wordsIn(heading).every(addsNoSkill));
}

/** Lower is likelier to sum a player up: ratings, then points, then goals, and `Total goals` before `Away goals`. */
export function headlineRankOf(heading: string): number | undefined {
  const group = headlineGroupOf(heading);
  if (group === undefined || isFault(heading) || (isAbility(heading) && !ratesPlayers(heading)) || isRank(heading))
    return undefined;
  const words = wordsIn(heading).filter((word) => !isSummary(word)).length;
  return group + Math.min(2 * words + Number(!isSummary(heading)), 19) / 20;
}

/** `Season points` are points, and `Ranking score` is a score. */
function endsInScore(heading: string): boolean {
  const last = wordsIn(heading).at(-1) ?? '';
  return last.length > 2 && HEADLINES.some(({ group, matches }) => group <= POINTS && matches(last));
}

/** Such as `Rank` or `Handicap`, where the lowest number may be the best. */
export function isRank(heading: string): boolean {
  return namesRank(heading) && !endsInScore(heading);
}

/** Such as `Current rank`, but not `Opponent rank`. */
export function onlyNamesRank(heading: string): boolean {
  return (
    isRank(heading) &&
    wordsIn(withoutParenthesis(heading)).every((word) => isRank(word) || mentionsRating(word) || QUALIFIERS.has(word))
  );
}

const namesOccasion = hasWordOf(inAllLanguages(({ occasions }) => occasions));

/** Such as `12/3`, `Tuesday` or `Week 4`. */
export function isOccasion(heading: string): boolean {
  return /(?<!\d)([0-2]?\d|3[01]|\d{4})[./-]([0-2]?\d|3[01])(?!\d)/.test(heading) || namesOccasion(heading);
}

const QUALIFIERS = new Set(inAllLanguages(({ qualifiers }) => qualifiers).map(wordKeyOf));

/** What a heading such as `is_going`, `isCoach` or `Are you in?` asks. Any other is returned whole. */
export function withoutVerb(heading: string): string {
  return /^(?:is|has|are you)(?: an?)? (.+)/.exec(wordsIn(heading).join(' '))?.[1] ?? heading;
}

/** Whether a heading says no more than the role, as `Team abbreviation` does, and `Favourite team` does not. */
export function onlyNames(role: HeadedRole, heading: string): boolean {
  return wordsIn(heading).every(
    (word) =>
      hintsAt(role, word) || QUALIFIERS.has(word) || namesOccasion(word) || isNegated(word) || /^\d+$/.test(word),
  );
}

const TEAM_WORDS = inAllLanguages(({ hints }) => hints.team).map(wordKeyOf);
const OWNERS = [...inAllLanguages(({ hints }) => hints.name).map(wordKeyOf), ...TEAM_WORDS];
/** The `is` of a sign-up form's `What is your name?` is not that of `is_captain`. */
const FORM_QUESTION = /^(what|which) is /i;
const isRate = hasWordOf(inAllLanguages(({ rates }) => rates));
const NOT_RATINGS = [...new Set(inAllLanguages(({ notRatings }) => Object.keys(notRatings)))].map(
  (kind) => [kind, hasWordOf(inAllLanguages(({ notRatings }) => notRatings[kind]))] as const,
);

/** What a heading says its numbers are, if not ratings: `age`, `money` and so on. `Goals per minute` is not `minutes`. */
export function kindOfNumber(heading: string): string | undefined {
  if (endsInScore(heading)) return undefined;
  const [first = ''] = wordsIn(heading);
  const subject = isRate(heading) && !isRate(first) ? first : withoutOwner(heading.replace(FORM_QUESTION, ''));
  return NOT_RATINGS.find(([, matches]) => matches(subject))?.[0];
}

/** Such as `teamid` or `Club code`. */
export function isKeyOfTeam(heading: string): boolean {
  const key = wordKeyOf(heading);
  const team = TEAM_WORDS.find((word) => key.startsWith(word));
  return team !== undefined && kindOfNumber(key.slice(team.length)) === 'id' && !isRank(heading);
}

/** `playerid` and `teamcode` are two words, though nothing separates them. */
function withoutOwner(heading: string): string {
  const key = wordKeyOf(heading);
  const owner = wordsIn(heading).length === 1 && OWNERS.find((word) => key.startsWith(word));
  return owner ? `${heading} ${key.slice(owner.length)}` : heading;
}

const SKILLS = new Map(
  LANGUAGES.flatMap(({ skills }) =>
    Object.entries(skills).flatMap(([name, words]) => words.map((word) => [wordKeyOf(word), name])),
  ),
);
const FILLERS = new Set(inAllLanguages(({ fillers }) => fillers));

/** The English name of the skill in `Velocidad` or `Speed rating`, which a sport may or may not have. */
export function skillNamedIn(heading: string): string {
  const bare = wordsIn(withoutParenthesis(heading)).filter((word) => !FILLERS.has(word));
  return SKILLS.get(bare.join('')) ?? bare.join(' ');
}

const HEADINGS = LANGUAGES.map((language) => ({
  language,
  keys: new Set(Object.values(language.headings).flat().map(wordKeyOf)),
}));

/** The language that knows the most of a sheet's headings, with English first among equals. */
export function languageOf(headings: readonly string[]): Language {
  const spelt = headings.map(wordKeyOf);
  const counts = HEADINGS.map(({ keys }) => spelt.filter((key) => keys.has(key)).length);
  return HEADINGS[counts.indexOf(Math.max(...counts))]?.language ?? ENGLISH;
}

/** Whether the whole cell is a heading in one of the lists. */
export function isKnownHeading(cell: string): boolean {
  const isOneWord = wordsIn(cell).length === 1;
  return (
    ROLES.some((role) => isHeadingFor(role, cell)) ||
    (isOneWord && (isContact(cell) || kindOfNumber(cell) !== undefined))
  );
}
