import { type Attributes, type Span, SpanStatusCode } from '@opentelemetry/api';

export type Outcome = 'succeeded' | 'failed' | 'cancelled';

/** A name that says more than `Error`, and looks like a class's: `AbortError`, `NoSuchKey`. */
const KIND_NAME = /^(?!Error$)[A-Z]\w{0,63}$/;

/** A BullMQ handler throws these to put its job off. */
const PUT_OFF_NAMES = ['DelayedError', 'WaitingError', 'WaitingChildrenError'];
const PUT_OFF_MESSAGE = 'bullmq:rateLimitExceeded';

/** Ends an attempt's span, and returns the attributes that describe its outcome. */
export function endSpan(span: Span, outcome: Outcome, thrown: unknown): Attributes {
  const attributes =
    outcome === 'failed' ? recordFailure(span, thrown) : { 'weir.outcome': outcome };
  span.setAttributes(attributes).end();
  return attributes;
}

function recordFailure(span: Span, thrown: unknown): Attributes {
  const error = readError(thrown);
  if (error && (PUT_OFF_NAMES.includes(error.name) || error.message === PUT_OFF_MESSAGE)) {
    return { 'weir.outcome': 'deferred' };
  }
  span.setStatus({ code: SpanStatusCode.ERROR, ...(error && { message: error.message }) });
  if (error) span.recordException(error);
  return { 'weir.outcome': 'failed', 'error.type': error?.name ?? '_OTHER' };
}

/**
 * A task can throw anything, and what is not an error may be data that should stay private. The name
 * that this gives becomes a metric's label, so it must be one of few.
 */
function readError(thrown: unknown): Error | undefined {
  try {
    // The tag is for errors of another realm, such as Node's own under Jest.
    const isError =
      thrown instanceof Error || Object.prototype.toString.call(thrown) === '[object Error]';
    if (!isError) return undefined;
    const { name, message, stack = '', constructor } = thrown as Error;
    const kind = KIND_NAME.test(name) ? String(name) : constructor.name || 'Error';
    return { name: kind, message: String(message), stack };
  } catch {
    return undefined;
  }
}
