import type { WaitOptions } from '@weir/core';

export interface LockOptions extends WaitOptions {
  /** The larger is served first, however long the others have waited. Default: 0. */
  priority?: number | undefined;
}

export interface AcquireOptions extends LockOptions {
  /** How much of the capacity to take: a whole number from 1 to `capacity`. Default: 1. */
  weight?: number | undefined;
}

/** A share of a semaphore or a lock, held until it is released. */
export interface Permit extends Disposable {
  /** Gives the share back. A second call does nothing. */
  release(this: void): void;
}
