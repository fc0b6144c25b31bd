import type { WaitOptions } from '@weir/core';

type Line = Pick<Lock, 'waiting' | 'closed' | 'idle' | 'clear' | 'close'>;

/** What a semaphore, a mutex and a read-write lock have in common. */
export abstract class Lock implements AsyncDisposable {
  readonly #line: Line;

  protected constructor(line: Line) {
    this.#line = line;
  }

  /** How many callers are in line. */
  get waiting(): number {
    return this.#line.waiting;
  }

  get closed(): boolean {
    return this.#line.closed;
  }

  /** Resolves once nothing is held and nobody waits. It reserves nothing, and works after `close`. */
  idle(options?: WaitOptions): Promise<void> {
    return this.#line.idle(options);
  }

  /** Rejects every waiter with `CancelledError`, and returns how many there were. */
  clear(): number {
    return this.#line.clear();
  }

  /** Waiters and later callers get `ClosedError`. Holders are not interrupted. */
  close(): void {
    this.#line.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    this.close();
    return Promise.resolve();
  }
}
