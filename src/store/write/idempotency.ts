// Idempotency keys, which make a write safe to retry.

import { TeamsheetError } from '../../domain/errors.js';
import { LIMITS } from '../../domain/limits.js';
import type { Connection } from '../database/connection.js';
import { sql } from '../database/sql.js';
import type { Transaction } from './transaction.js';

/** Marks a write that must happen once, however often it is sent. */
export interface IdempotencyKey {
  /** A hash of the caller and the key. */
  readonly id: string;
  /** A hash of the request. */
  readonly fingerprint: string;
  /** Called when the stored response is replayed. */
  onReplay(): void;
}

/**
 * The stored response to this exact request. It is looked up before validation, because a change of sport may have
 * made the request invalid since.
 */
export async function storedResponse<Answer>(
  connection: Connection,
  { id, fingerprint, onReplay }: IdempotencyKey,
): Promise<{ readonly answer: Answer } | undefined> {
  const [used] = await connection.rows<{ answer: string }>(
    sql`SELECT answer FROM idempotency_keys WHERE id = ${id} AND fingerprint = ${fingerprint} AND created_at >= ${oldestValidKey()}`,
  );
  if (!used) return undefined;
  onReplay();
  return { answer: JSON.parse(used.answer) as Answer };
}

/**
 * Runs `work` unless the key has been used, and stores its response in the same transaction. Of two repeats that race,
 * one fails to commit, is retried, and replays the other's response.
 */
export async function atMostOnce<Answer>(
  { connection, now }: Transaction,
  { id, fingerprint, onReplay }: IdempotencyKey,
  work: () => Promise<Answer>,
): Promise<Answer> {
  const keys = connection.prisma.idempotencyKey;
  const used = await keys.findFirst({ where: { id } });
  if (used && used.createdAt >= oldestValidKey()) {
    if (used.fingerprint !== fingerprint) {
      throw new TeamsheetError('IDEMPOTENCY_KEY_REUSED', 'This Idempotency-Key was already used for another request');
    }
    onReplay();
    return JSON.parse(used.answer) as Answer;
  }
  if (used) await keys.deleteMany({ where: { id } });

  const answer = await work();
  await keys.create({
    data: { id, fingerprint, answer: JSON.stringify(answer ?? null), createdAt: now },
    select: { id: true },
  });
  return answer;
}

export function oldestValidKey(): string {
  return new Date(Date.now() - LIMITS.idempotencyHours * 60 * 60 * 1000).toISOString();
}
