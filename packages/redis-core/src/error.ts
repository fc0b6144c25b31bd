import { WeirError } from '@weir/core';

const CODE = 'WEIR_REDIS';

/** Redis could not be reached, or refused a command. It never holds the password. */
export class RedisError extends WeirError {
  override readonly name = 'RedisError';
  override readonly code = CODE;
  /** False when the login or the database was refused. */
  override readonly retryable: boolean;

  constructor(message?: string, options?: { retryable?: boolean; cause?: unknown }) {
    super(message, options);
    this.retryable = options?.retryable ?? true;
  }

  // By code, so that it holds across the ESM and CJS builds as it does for Weir's other errors.
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== RedisError) return super[Symbol.hasInstance](value);
    return value instanceof WeirError && value.code === CODE;
  }
}
