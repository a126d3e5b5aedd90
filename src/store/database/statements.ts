// Counts and traces the statements that are sent to a database.

import { SpanKind } from '@opentelemetry/api';
import { inSpan, isTraced } from '../../runtime/tracing.js';
import type { DatabaseOptions } from './database.js';

const MAX_TEXT = 2_000;

/** Sends a statement with `send`. Its `text` goes into a span, so every value in it must be a bound parameter. */
export function observed<Result>(
  { url, onStatement }: DatabaseOptions,
  text: string,
  send: () => Result,
): Result | Promise<Awaited<Result>> {
  onStatement?.(text);
  if (!isTraced()) return send();
  const verb = /[a-z]+/i.exec(text)?.[0].toUpperCase() ?? 'SQL';
  const attributes = {
    'db.system.name': url.startsWith('file:') ? 'sqlite' : 'postgresql',
    'db.operation.name': verb,
    'db.query.text': text.slice(0, MAX_TEXT),
  };
  return inSpan(verb, { kind: SpanKind.CLIENT, attributes }, async (): Promise<Awaited<Result>> => await send());
}
