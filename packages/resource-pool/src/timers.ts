import { type Deadline, Deadlines } from '@weir/core';

/**
 * A pool's deadlines. The keys of a keyed pool share them, because a caller on one key can depend
 * on the timeout of another key's destroy.
 */
export class Timers extends Deadlines {
  /** The deadlines that a waiting caller may depend on. */
  readonly #needed = new Set<Deadline | undefined>();
  #waitingLines = 0;

  /** Sets a deadline that holds the process open only while a caller waits. Returns its cancel. */
  after(delay: number, callback: () => void): () => void {
    const cancel = (): void => {
      this.#needed.delete(deadline);
      this.cancel(deadline);
    };
    const deadline = this.set(delay, () => {
      cancel();
      callback();
    });
    this.hold(deadline, this.#waitingLines > 0);
    this.#needed.add(deadline);
    return cancel;
  }

  /** Call it when some line gets its first waiter (1), and when it loses its last (-1). */
  countWaiting(change: number): void {
    const wasAwaited = this.#waitingLines > 0;
    this.#waitingLines += change;
    if (wasAwaited === this.#waitingLines > 0) return;
    for (const deadline of this.#needed) this.hold(deadline, !wasAwaited);
  }
}
