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

/** Turns what ioredis threw into an error that is safe to log. */
export function explainFailure(error: Error, label: string): RedisError {
  if (error.name !== 'ReplyError') {
    // With several addresses for one name, Node gives an AggregateError that has no message.
    const reason = error.message || (error as NodeJS.ErrnoException).code;
    return new RedisError(`Cannot reach Redis at ${label}: ${reason}`, { cause: error });
  }
  // A reply's error carries its command, password and all, so it is not kept as the cause.
  const isLogin = (error as { command?: { name: string } }).command?.name === 'auth';
  // A server that lacks a command quotes its arguments.
  const reason = error.message.replace(/, with args .*/s, '');
  if (isLogin || reason.startsWith('NOAUTH')) {
    return new RedisError(`Redis at ${label} refused the login: ${reason}`, { retryable: false });
  }
  const retryable = !reason.includes('DB index');
  return new RedisError(`Redis at ${label} refused a command: ${reason}`, { retryable });
}
