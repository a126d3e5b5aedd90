// Spans, through OpenTelemetry's API alone: nothing is recorded until the user has registered an SDK.
// A span never holds a variable, a token or a player's data, so none is given a URL, a document or an error's message.

import {
  type Context,
  context,
  INVALID_SPAN_CONTEXT,
  isSpanContextValid,
  propagation,
  type Span,
  type SpanOptions,
  SpanStatusCode,
  trace,
} from '@opentelemetry/api';

const NO_SPAN = trace.wrapSpanContext(INVALID_SPAN_CONTEXT);

/** Runs `work` in a new span, which ends with it. */
export function inSpan<Result>(
  name: string,
  options: SpanOptions,
  work: (span: Span) => Promise<Result>,
  parent: Context = context.active(),
): Promise<Result> {
  const span = trace.getTracer('teamsheet').startSpan(name, options, parent);
  if (!isSpanContextValid(span.spanContext())) return work(NO_SPAN);
  return context.with(trace.setSpan(parent, span), async () => {
    try {
      return await work(span);
    } catch (error) {
      markFailed(span, error);
      throw error;
    } finally {
      span.end();
    }
  });
}

/** Whether the running code is part of a span that is being recorded. */
export function isTraced(): boolean {
  return trace.getActiveSpan()?.isRecording() ?? false;
}

/** `cause` is an error, of which only the code or the class is kept, or an HTTP status. */
export function markFailed(span: Span, cause: unknown): void {
  const { extensions, name } = Object(cause) as { extensions?: { code?: unknown }; name?: unknown };
  const type = typeof cause === 'number' ? cause : (extensions?.code ?? name ?? '_OTHER');
  span.setStatus({ code: SpanStatusCode.ERROR }).setAttribute('error.type', String(type));
}

/**
 * The trace that a request continues: that of a host server's span, or else that of its `traceparent`. A caller's baggage
 * is left out, as it would be sent on to the upstream.
 */
export function parentFrom(headers: object): Context {
  const active = context.active();
  if (trace.getSpan(active)) return active;
  const extracted = propagation.extract(active, headers);
  return extracted === active ? active : propagation.deleteBaggage(extracted);
}

/** The headers that carry the running trace to another server. */
export function traceHeaders(): Record<string, string> {
  const headers = {};
  propagation.inject(context.active(), headers);
  return headers;
}
