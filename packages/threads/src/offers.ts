import type { Call } from './call.js';
import type { Tickets } from './shared/tickets.js';
import type { Thread } from './thread.js';

/**
 * The calls that were sent ahead and that no thread is known to have claimed, oldest first.
 *
 * Any number of threads may be sent a copy. Each tries the tickets in order, and the pool withdraws
 * from the other end, so the calls that have begun are always the oldest.
 */
export class Offers {
  readonly #tickets: Tickets;
  readonly #onClaim: (call: Call, thread: Thread) => void;
  readonly #calls: Call[] = [];
  /** By id, the threads that have copies, and the first ticket that each has yet to be sent. */
  readonly #holders = new Map<number, { thread: Thread; unsent: number }>();
  #nextTicket = 0;

  constructor(tickets: Tickets, onClaim: (call: Call, thread: Thread) => void) {
    this.#tickets = tickets;
    this.#onClaim = onClaim;
  }

  get calls(): readonly Call[] {
    return this.#calls;
  }

  #firstTicket(): number {
    return this.#nextTicket - this.#calls.length;
  }

  add(call: Call): void {
    call.isOffered = true;
    this.#calls.push(call);
    this.#tickets.offer(this.#nextTicket++);
  }

  /** Sends the thread, in one message, those that it does not have yet. */
  sendTo(thread: Thread): void {
    const firstTicket = Math.max(this.#firstTicket(), this.#holders.get(thread.id)?.unsent ?? 0);
    if (firstTicket === this.#nextTicket) return;
    const calls = this.#calls.slice(firstTicket - this.#firstTicket());
    this.#holders.set(thread.id, { thread, unsent: this.#nextTicket });
    thread.sendAhead({
      type: 'batch',
      firstTicket,
      joined: ([] as unknown[]).concat(...calls.map((call) => call.invocation)),
      lengths: calls.map((call) => call.invocation.length),
      buffers: calls.filter((call) => call.buffers).flatMap((call) => call.buffers!),
    });
  }

  /** Reports the claims made since the last time, in the order they were made. */
  collectClaims(): void {
    while (this.#calls.length > 0) {
      const id = this.#tickets.claimant(this.#firstTicket());
      if (id === undefined) return;
      const call = this.#calls.shift()!;
      call.isOffered = false;
      this.#onClaim(call, this.#holders.get(id)!.thread);
    }
    if (this.#holders.size === 0) return;
    for (const { thread } of this.#holders.values()) thread.forgetOffers();
    this.#holders.clear();
  }

  /** Takes back, and returns, the calls that no thread has claimed. Reports the rest. */
  withdrawAll(): Call[] {
    const end = this.#nextTicket;
    const first = this.#firstTicket();
    while (this.#nextTicket > first && this.#tickets.withdraw(this.#nextTicket - 1)) {
      this.#nextTicket--;
    }
    const withdrawn = this.#calls.splice(this.#nextTicket - first);
    for (const call of withdrawn) call.isOffered = false;
    this.collectClaims();
    // Threads still hold the withdrawn tickets, so those must never be valid again.
    this.#nextTicket = end;
    return withdrawn;
  }
}
