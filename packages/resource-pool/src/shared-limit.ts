import { OrderedList, OrderedNode } from '@weir/core';
import type { Lender, Quota } from './lender.js';

/** A lender's place in one of the limit's lines. */
class Ticket<R> extends OrderedNode {
  readonly share: Share<R>;

  constructor(share: Share<R>) {
    super(0, 0);
    this.share = share;
  }
}

/** What the limit last heard from one lender. */
class Share<R> {
  lender!: Lender<R>;
  size = 0;
  shortfall = 0;
  destroying = 0;
  /** Resources that are being destroyed, or will be after their last lease. */
  leaving = 0;
  readonly wanting = new Ticket(this);
  readonly idling = new Ticket(this);
}

/** One `max` over many lenders. It moves places from those that can spare them to those in need. */
export class SharedLimit<R> {
  readonly #max: number;
  /** Lenders that need a place: those that hold the fewest first, then by arrival. */
  readonly #wanting = new OrderedList<Ticket<R>>();
  /** Lenders with an idle resource, longest idle first. */
  readonly #idling = new OrderedList<Ticket<R>>();
  readonly #total = { size: 0, shortfall: 0, destroying: 0, leaving: 0 };
  #nextOrder = 0;
  /** The lender that has just been taken from the head of `#wanting`. */
  #turn: Share<R> | undefined;
  #balancing = false;
  #closed = false;

  constructor(max: number) {
    this.#max = max;
  }

  /** Builds a lender under this limit. `onUpdate` follows each change in its counts. */
  join(build: (quota: Quota) => Lender<R>, onUpdate: Quota['update']): Lender<R> {
    const share = new Share<R>();
    return (share.lender = build({
      reserve: () => this.#reserve(share),
      mustYield: () => this.#mustYield(share),
      describe: () => `; all keys hold ${this.#total.size} of ${this.#max}`,
      update: (awaited) => {
        this.#record(share);
        onUpdate(awaited);
        this.#balance();
      },
    }));
  }

  /** Grants no more places, so that closing one lender does not set off another's create. */
  close(): void {
    this.#closed = true;
  }

  #reserve(share: Share<R>): boolean {
    if (this.#closed || this.#total.size >= this.#max) return false;
    if (this.#turn === share) this.#turn = undefined;
    else if (this.#wanting.size > 0) return false;
    share.size++;
    this.#total.size++;
    return true;
  }

  // Without this, a key whose line never empties would pass its resources along it for ever.
  #mustYield(share: Share<R>): boolean {
    const neediest = this.#wanting.first();
    if (neediest === undefined || neediest.share === share) return false;
    const needy = this.#wanting.size - (share.wanting.list ? 1 : 0);
    if (this.#total.leaving >= needy) return false;
    // A difference of one would only be reversed, at the price of a new resource each time.
    return neediest.key === 0 || neediest.key + 1 < share.lender.inventory.healthy;
  }

  #record(share: Share<R>): void {
    const { size, held, shortfall, inventory } = share.lender;
    this.#count(share, 'size', size);
    this.#count(share, 'shortfall', shortfall);
    this.#count(share, 'destroying', inventory.destroying);
    this.#count(share, 'leaving', share.size - held);
    this.#place(this.#wanting, share.wanting, share.shortfall > 0 ? held : undefined);
    this.#place(this.#idling, share.idling, inventory.shelf.longestIdle()?.idleSince);
  }

  #count(share: Share<R>, name: 'size' | 'shortfall' | 'destroying' | 'leaving', to: number): void {
    this.#total[name] += to - share[name];
    share[name] = to;
  }

  /** Moves a ticket to `key`, or out of the line. One whose key is unchanged keeps its place. */
  #place(line: OrderedList<Ticket<R>>, ticket: Ticket<R>, key: number | undefined): void {
    if (ticket.list === line && ticket.key === key) return;
    line.remove(ticket);
    if (key === undefined) return;
    ticket.key = key;
    ticket.order = this.#nextOrder++;
    line.add(ticket);
  }

  #balance(): void {
    if (this.#balancing) return;
    this.#balancing = true;
    const total = this.#total;
    for (let next = this.#wanting.first(); next && !this.#closed; next = this.#wanting.first()) {
      const idlest = this.#idling.first()?.share;
      if (total.size < this.#max) {
        // If it still wants more, its next update puts it back in the line.
        this.#wanting.remove(next);
        this.#turn = next.share;
        next.share.lender.dispatch();
        this.#turn = undefined;
      } else if (idlest && total.shortfall > total.destroying) {
        idlest.lender.inventory.retireLongestIdle();
        this.#record(idlest);
      } else break;
    }
    this.#balancing = false;
  }
}
