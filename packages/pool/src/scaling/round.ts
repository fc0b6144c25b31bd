/** The share of a round's calls that must end for it to be complete. */
const COMPLETE = 0.88;

/** About one attempt for each worker: the step in which a search moves its limit. */
export class Round {
  /** The most attempts that were in flight at once. */
  peak = 0;
  #size: number;
  #beganAt = Infinity;
  #ended = 0;
  /** Of those that have ended, the ones that started as the round began. */
  #own = 0;

  constructor(size: number) {
    this.#size = size;
  }

  /** Whether as many attempts have ended as its size, whenever they started. */
  get isFull(): boolean {
    return this.#ended >= this.#size;
  }

  add(duration: number, running: number, now: number): void {
    this.peak = Math.max(this.peak, running);
    this.#ended++;
    if (duration >= 0.6 * (now - this.#beganAt)) this.#own++;
  }

  /**
   * Whether nearly all of its own calls have ended. Cache hits fill a round before any miss has
   * returned, but do not complete it. `finishedShare` is that of the workers' time.
   */
  isComplete(limit: number, finishedShare: number): boolean {
    if (Math.min(this.#size, this.peak) - this.#own <= (1 - COMPLETE) * limit) return true;
    // Calls that started late, or that hang, must not hold it open.
    return this.#ended > (finishedShare > COMPLETE ? 2 : 30) * limit;
  }

  restart(size: number, now: number): void {
    this.#size = size;
    this.#beganAt = now;
    this.peak = this.#ended = this.#own = 0;
  }
}
