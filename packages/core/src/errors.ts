const BRAND: unique symbol = Symbol.for('weir.error');

/** The base of every error that Weir itself raises. */
export class WeirError extends Error {
  /** Identifies the kind of error, and never changes. */
  readonly code: string = 'WEIR_ERROR';
  /** Whether trying again can help. Retries give up on `false`. */
  readonly retryable: boolean = false;

  constructor(message?: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = 'WeirError';
    Object.defineProperty(this, BRAND, { value: true });
  }

  // A program can hold several copies of these classes (ESM and CJS, or two versions), so the
  // prototype chain is not enough. A user's subclass is not in the table, and goes by the chain.
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (Function.prototype[Symbol.hasInstance].call(this, value)) return true;
    if (!(value as { [BRAND]?: true } | null | undefined)?.[BRAND]) return false;
    return this === WeirError || CLASS_BY_CODE[(value as WeirError).code] === this;
  }
}

/** A wait or an attempt ran out of time. */
export class TimeoutError extends WeirError {
  override readonly name = 'TimeoutError';
  override readonly code = 'WEIR_TIMEOUT';
  override readonly retryable = true;
}

/** A circuit breaker refused the call. */
export class CircuitOpenError extends WeirError {
  override readonly name = 'CircuitOpenError';
  override readonly code = 'WEIR_CIRCUIT_OPEN';
  override readonly retryable = true;
  /** Milliseconds until the cooldown ends. */
  readonly retryAfter: number;

  constructor(message = 'The circuit is open', options?: { retryAfter?: number; cause?: unknown }) {
    super(message, options);
    this.retryAfter = options?.retryAfter ?? 0;
  }
}

/** The object was closed before it could serve the call. */
export class ClosedError extends WeirError {
  override readonly name = 'ClosedError';
  override readonly code = 'WEIR_CLOSED';
}

/** There was no room, and the policy is not to wait for any. */
export class QueueFullError extends WeirError {
  override readonly name = 'QueueFullError';
  override readonly code = 'WEIR_QUEUE_FULL';
}

/** The work was cancelled with no other reason given. */
export class CancelledError extends WeirError {
  override readonly name = 'CancelledError';
  override readonly code = 'WEIR_CANCELLED';
}

/** A worker thread crashed (retryable), or could not load its module (not retryable). */
export class ThreadError extends WeirError {
  override readonly name = 'ThreadError';
  override readonly code = 'WEIR_THREAD';
  override readonly retryable: boolean;
  readonly exitCode: number | undefined;

  constructor(
    message?: string,
    options?: { exitCode?: number; retryable?: boolean; cause?: unknown },
  ) {
    super(message, options);
    this.retryable = options?.retryable ?? true;
    this.exitCode = options?.exitCode;
  }
}

const CLASS_BY_CODE: Record<string, unknown> = {
  WEIR_TIMEOUT: TimeoutError,
  WEIR_CIRCUIT_OPEN: CircuitOpenError,
  WEIR_CLOSED: ClosedError,
  WEIR_QUEUE_FULL: QueueFullError,
  WEIR_CANCELLED: CancelledError,
  WEIR_THREAD: ThreadError,
};
