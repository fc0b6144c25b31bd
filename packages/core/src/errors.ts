/** The base of every error that Weir itself raises. */
export class WeirError extends Error {
  /** Identifies the kind of error, and never changes. */
  readonly code: string;
  /** Whether trying again can help. Retries give up on `false`. */
  readonly retryable: boolean = false;

  constructor(message?: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = 'WeirError';
    this.code = new.target.weirCode;
  }

  // Other versions read this, so its name must not change. A getter, because a static field
  // would keep every class in a bundle that uses any.
  protected static get weirCode(): string {
    return 'WEIR_ERROR';
  }

  // A program can hold several copies of these classes (ESM and CJS, or two versions), so the
  // prototype chain is not enough. A user's subclass has no code of its own, and goes by the chain.
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (super[Symbol.hasInstance](value)) return true;
    const itsClass = (value as { constructor?: typeof WeirError } | null | undefined)?.constructor;
    const code = itsClass?.weirCode;
    if (!code) return false;
    return this === WeirError || (Object.hasOwn(this, 'weirCode') && this.weirCode === code);
  }
}

/** A wait or an attempt ran out of time. */
export class TimeoutError extends WeirError {
  override readonly name = 'TimeoutError';
  declare readonly code: 'WEIR_TIMEOUT';
  override readonly retryable = true;

  protected static override get weirCode(): string {
    return 'WEIR_TIMEOUT';
  }
}

/** A circuit breaker refused the call. */
export class CircuitOpenError extends WeirError {
  override readonly name = 'CircuitOpenError';
  declare readonly code: 'WEIR_CIRCUIT_OPEN';
  override readonly retryable = true;
  /** Milliseconds until the cooldown ends. */
  readonly retryAfter: number;

  constructor(message = 'The circuit is open', options?: { retryAfter?: number; cause?: unknown }) {
    super(message, options);
    this.retryAfter = options?.retryAfter ?? 0;
  }

  protected static override get weirCode(): string {
    return 'WEIR_CIRCUIT_OPEN';
  }
}

/** The object was closed before it could serve the call. */
export class ClosedError extends WeirError {
  override readonly name = 'ClosedError';
  declare readonly code: 'WEIR_CLOSED';

  protected static override get weirCode(): string {
    return 'WEIR_CLOSED';
  }
}

/** There was no room, and the policy is not to wait for any. */
export class QueueFullError extends WeirError {
  override readonly name = 'QueueFullError';
  declare readonly code: 'WEIR_QUEUE_FULL';

  protected static override get weirCode(): string {
    return 'WEIR_QUEUE_FULL';
  }
}

/** The work was cancelled with no other reason given. */
export class CancelledError extends WeirError {
  override readonly name = 'CancelledError';
  declare readonly code: 'WEIR_CANCELLED';

  protected static override get weirCode(): string {
    return 'WEIR_CANCELLED';
  }
}

/** A worker thread crashed (retryable), or could not load its module (not retryable). */
export class ThreadError extends WeirError {
  override readonly name = 'ThreadError';
  declare readonly code: 'WEIR_THREAD';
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

  protected static override get weirCode(): string {
    return 'WEIR_THREAD';
  }
}
