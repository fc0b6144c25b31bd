import type { Call } from './call.js';
import { type Board, slotOf, SLOTS, ticketAfter, ticketBefore } from './shared/board.js';

/** Which call each slot of the board belongs to, from its offer until its outcome is known. */
export class Offers {
  readonly #board: Board;
  readonly #calls = new Array<Call | undefined>(SLOTS).fill(undefined);
  #size = 0;
  #nextTicket = 0;

  constructor(board: Board) {
    this.#board = board;
  }

  get isFull(): boolean {
    return this.#size === SLOTS;
  }

  /** Gives the call a ticket. Threads see it after `publish`. */
  add(call: Call, text: string): void {
    // A long call keeps its slot while the ring goes round. Threads skip the tickets it blocks.
    while (this.#calls[slotOf(this.#nextTicket)]) this.#takeTicket();
    call.ticket = this.#takeTicket();
    this.#calls[slotOf(call.ticket)] = call;
    this.#size++;
    this.#board.offer(call.ticket, text);
  }

  publish(): void {
    this.#board.publish(this.#nextTicket);
  }

  /** Takes back every call that no thread has claimed. Newest first, so what stays is a prefix. */
  withdrawAll(): Call[] {
    const withdrawn: Call[] = [];
    const first = this.#board.next;
    for (let ticket = this.#nextTicket; ticket !== first;) {
      ticket = ticketBefore(ticket);
      const call = this.#calls[slotOf(ticket)];
      if (call?.ticket !== ticket) continue;
      if (!this.#board.withdraw(ticket)) break;
      call.ticket = undefined;
      withdrawn.push(this.remove(slotOf(ticket)));
    }
    return withdrawn;
  }

  remove(slot: number): Call {
    const call = this.#calls[slot]!;
    this.#calls[slot] = undefined;
    this.#size--;
    return call;
  }

  slotsClaimedBy(threadId: number): number[] {
    const slots = [...this.#calls.keys()];
    return slots.filter((slot) => this.#calls[slot] && this.#board.isClaimedBy(slot, threadId));
  }

  #takeTicket(): number {
    const ticket = this.#nextTicket;
    this.#nextTicket = ticketAfter(ticket);
    return ticket;
  }
}
