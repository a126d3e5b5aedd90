export const POSITIONS = ['defender', 'midfielder', 'forward'] as const;
export type Position = (typeof POSITIONS)[number];

export const SKILL_NAMES = ['defense', 'attack', 'speed', 'strength', 'stamina'] as const;
export type SkillName = (typeof SKILL_NAMES)[number];

/** The word of `vocabulary` that `value` spells, in any letter case. */
export function wordOf<Word extends string>(vocabulary: readonly Word[], value: unknown): Word | undefined {
  const spelt = typeof value === 'string' ? value.toLowerCase() : undefined;
  return vocabulary.find((word) => word === spelt);
}
