// Creates spans through OpenTelemetry's API alone, so nothing is recorded until the user registers an SDK. A span must
// hold no variable, token or player's data, so none gets a URL, a document or an error's message.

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

/** Whether the active span is being recorded. */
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
 * A request's parent trace: the host server's span, or else its `traceparent`. The caller's baggage is dropped, as it
 * would be forwarded to the upstream.
 */
export function parentFrom(headers: object): Context {
  const active = context.active();
  if (trace.getSpan(active)) return active;
  const extracted = propagation.extract(active, headers);
  return extracted === active ? active : propagation.deleteBaggage(extracted);
}

/** The headers that propagate the active trace. */
export function traceHeaders(): Record<string, string> {
  const headers = {};
  propagation.inject(context.active(), headers);
  return headers;
}
