/** The most calls that can be on offer at once. */
export const MAX_OFFERS = 512;

// A cell holds the stamp of the ticket on offer, minus the id of the thread that claimed it, or this.
const WITHDRAWN = 0;
/** Tells a ticket from the earlier ones that used its cell, which a slow thread may still hold. */
const stampOf = (ticket: number): number => (ticket % 2 ** 30) + 1;

/**
 * Decides, in shared memory, who gets each call that was sent ahead: one of the threads, or the pool
 * taking it back. Either is one compare-and-swap, so no call runs twice, or runs once withdrawn.
 */
export class Tickets {
  readonly memory: SharedArrayBuffer;
  readonly #cells: Int32Array;

  constructor(memory = new SharedArrayBuffer(MAX_OFFERS * Int32Array.BYTES_PER_ELEMENT)) {
    this.memory = memory;
    this.#cells = new Int32Array(memory);
  }

  offer(ticket: number): void {
    Atomics.store(this.#cells, ticket % MAX_OFFERS, stampOf(ticket));
  }

  /** False if another thread has it, or it was withdrawn. */
  claim(ticket: number, threadId: number): boolean {
    return this.#take(ticket, -threadId);
  }

  /** False if a thread has claimed it. */
  withdraw(ticket: number): boolean {
    return this.#take(ticket, WITHDRAWN);
  }

  /** The id of the thread that has claimed it, if one has. */
  claimant(ticket: number): number | undefined {
    const cell = Atomics.load(this.#cells, ticket % MAX_OFFERS);
    return cell < 0 ? -cell : undefined;
  }

  #take(ticket: number, taken: number): boolean {
    const stamp = stampOf(ticket);
    return Atomics.compareExchange(this.#cells, ticket % MAX_OFFERS, stamp, taken) === stamp;
  }
}
