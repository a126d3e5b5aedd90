// The roster's sport and the caller's role, which every view reads.

import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { ListedFragment, SessionQuery } from './generated/api.js';

export type Position = string;
export type SkillName = string;
export type PlayerSort = string;
export type SportInfo = SessionQuery['sport'];
/** A position or a skill. */
export type Word = Readonly<SportInfo['skills'][number]>;

export const OVERALL = 'overall';
export const ANY = 'any';

export const SessionContext = createContext<SessionQuery | undefined>(undefined);

export function useSession(): SessionQuery & { readonly mayEdit: boolean; readonly mayDelete: boolean } {
  const session = useContext(SessionContext) as SessionQuery;
  return { ...session, mayEdit: session.role !== 'READER', mayDelete: session.role === 'ADMIN' };
}

/** Takes a name in either case, as GraphQL's enums have it in capitals. */
export function labelOf(words: readonly Word[], name: string): string {
  return words.find((word) => word.name === name.toLowerCase())?.label ?? titleOf(name.toLowerCase());
}

export function fieldLabel(words: readonly Word[], field: string): string {
  return field === 'otherPositions' ? 'Also plays' : labelOf(words, field);
}

export function titleOf(name: string): string {
  return name.replace(/_|-(?!\d)/g, ' ').replace(/^./, (letter) => letter.toUpperCase());
}

export function positionsOf(sport: SportInfo, player: ListedFragment): string {
  return [player.position, ...player.otherPositions].map((name) => labelOf(sport.positions, name)).join(', ');
}

/** For a new player. */
export function defaultPosition({ positions }: SportInfo): string {
  return (positions.find(({ name }) => name === ANY) ?? positions[0])?.name ?? '';
}
