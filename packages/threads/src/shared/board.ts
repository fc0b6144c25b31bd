import { MAX_COMPACT_LENGTH } from './compact/format.js';
import { copyCompact, readCompact } from './compact/reader.js';

export const SLOTS = 2048;
const TICKET_MASK = 2 ** 30 - 1;

// The layout, in 32-bit cells. Threads write NEXT and the pool writes END, so each has a cache line.
const NEXT = 0;
const END = 16;
const CLAIMS = 32;
const PROGRESS = CLAIMS + SLOTS;
const LENGTHS = PROGRESS + SLOTS;
const CELLS = LENGTHS + SLOTS;

/** A slot's claim is its ticket while it is on offer, this, or what `claimBy` gives. */
const WITHDRAWN = -1;
const claimBy = (threadId: number): number => -2 - threadId;

/** Most texts fit in a cache line. Those lie side by side, where the processor can read ahead. */
const SHORT_LENGTH = 32;
const LONG_TEXTS = SLOTS * SHORT_LENGTH;
const CODES = LONG_TEXTS + SLOTS * MAX_COMPACT_LENGTH;
const startOf = (slot: number, length: number): number =>
  length <= SHORT_LENGTH ? slot * SHORT_LENGTH : LONG_TEXTS + slot * MAX_COMPACT_LENGTH;

const enum Progress {
  Pending,
  /** The result is in the slot. */
  Answered,
  /** The pool has looked, and now expects a message. */
  Awaited,
}

export const slotOf = (ticket: number): number => ticket % SLOTS;
export const ticketAfter = (ticket: number): number => (ticket + 1) & TICKET_MASK;
export const ticketBefore = (ticket: number): number => (ticket - 1) & TICKET_MASK;

/**
 * A ring in shared memory, on which the pool offers calls to all its threads at once.
 *
 * Threads claim strictly in ticket order, so the claimed calls are always a prefix of the offered.
 * One compare-and-swap decides whether a call is claimed or withdrawn, so none runs twice.
 */
export class Board {
  readonly memory: SharedArrayBuffer;
  readonly #cells: Int32Array;
  readonly #texts: Uint16Array;

  constructor(memory = new SharedArrayBuffer(4 * CELLS + 2 * CODES)) {
    this.memory = memory;
    this.#cells = new Int32Array(memory, 0, CELLS);
    this.#texts = new Uint16Array(memory, 4 * CELLS);
  }

  /** The first ticket that no thread has passed. */
  get next(): number {
    return Atomics.load(this.#cells, NEXT);
  }

  get isEmpty(): boolean {
    return this.next === Atomics.load(this.#cells, END);
  }

  /** The value whose compact form is in the slot: a call, and later its result. */
  read(slot: number): unknown {
    return readCompact(this.#texts, startOf(slot, this.#cells[LENGTHS + slot]!));
  }

  // The pool's side.

  /** Threads see it after `publish`. */
  offer(ticket: number, text: string): void {
    const slot = slotOf(ticket);
    this.#write(slot, text);
    this.#cells[PROGRESS + slot] = Progress.Pending;
    this.#cells[CLAIMS + slot] = ticket;
  }

  publish(end: number): void {
    Atomics.store(this.#cells, END, end);
  }

  /** False if a thread got there first. */
  withdraw(ticket: number): boolean {
    return this.#take(ticket, WITHDRAWN);
  }

  isClaimedBy(slot: number, threadId: number): boolean {
    return Atomics.load(this.#cells, CLAIMS + slot) === claimBy(threadId);
  }

  /** Whether the result is in the slot. If not, it will come as a message. */
  collect(slot: number): boolean {
    return this.#advance(slot, Progress.Awaited) === Progress.Answered;
  }

  // A thread's side.

  /** Gives the slot of the next call, or `undefined` if there is none or `allowed` says no. */
  claim(threadId: number, allowed: () => boolean): number | undefined {
    for (;;) {
      const ticket = this.next;
      // Asked after the ticket is read, so that a thread cannot take one offered since it was barred.
      if (ticket === Atomics.load(this.#cells, END) || !allowed()) return undefined;
      const won = this.#take(ticket, claimBy(threadId));
      Atomics.compareExchange(this.#cells, NEXT, ticket, ticketAfter(ticket));
      if (won) return slotOf(ticket);
    }
  }

  /** Leaves a result in a claimed slot. False if the pool expects a message instead. */
  answer(slot: number, text: string): boolean {
    this.#write(slot, text);
    return this.#advance(slot, Progress.Answered) === Progress.Pending;
  }

  #take(ticket: number, claim: number): boolean {
    return Atomics.compareExchange(this.#cells, CLAIMS + slotOf(ticket), ticket, claim) === ticket;
  }

  #advance(slot: number, to: Progress): Progress {
    return Atomics.compareExchange(this.#cells, PROGRESS + slot, Progress.Pending, to);
  }

  #write(slot: number, text: string): void {
    copyCompact(text, this.#texts, startOf(slot, text.length));
    this.#cells[LENGTHS + slot] = text.length;
  }
}
