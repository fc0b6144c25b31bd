import { invalid, now } from '@weir/core';
import type { Settings } from './options.js';
import type { Slot } from './slot.js';

type Rules<R> = Pick<Settings<R>, 'maxLeases' | 'maxUses' | 'balance'>;

/** The resources that can take another lease, linked by when they last changed hands. */
export class Shelf<R> {
  readonly #rules: Rules<R>;
  #oldest: Slot<R> | undefined;
  #newest: Slot<R> | undefined;
  #idle = 0;
  #turns = 0;

  constructor(rules: Rules<R>) {
    this.#rules = rules;
  }

  get isEmpty(): boolean {
    return this.#newest === undefined;
  }

  /** How many have no borrower. */
  get idle(): number {
    return this.#idle;
  }

  longestIdle(): Slot<R> | undefined {
    let slot = this.#oldest;
    while (slot && !slot.idle) slot = slot.newer;
    return slot;
  }

  hasRoom(slot: Slot<R>): boolean {
    return (
      slot.retired === undefined &&
      slot.load < this.#rules.maxLeases &&
      slot.uses + slot.pendingLeases < this.#rules.maxUses
    );
  }

  /** Puts a slot on the shelf or takes it off, after any change to it. */
  update(slot: Slot<R>): void {
    if (slot.shelved) {
      this.#link(slot.older, slot.newer);
      if (slot.idle) this.#idle--;
    }
    slot.shelved = this.hasRoom(slot);
    slot.idle = slot.shelved && slot.load === 0;
    slot.older = slot.newer = undefined;
    if (slot.shelved) {
      this.#link(this.#newest, slot);
      this.#newest = slot;
    }
    if (slot.idle) {
      slot.idleSince = now();
      this.#idle++;
    }
  }

  /** The slot to lend next, if any. Throws if a custom `balance` does. */
  pick(openByAge: Iterable<Slot<R>>): Slot<R> | undefined {
    const { balance } = this.#rules;
    let best = this.#oldest;
    if (balance === 'newest' || best === undefined) return this.#newest;
    if (typeof balance === 'function') {
      const slots = [...openByAge].filter((slot) => slot.shelved);
      const index = balance(slots.map(({ resource, load }) => ({ resource, load })));
      const chosen = Number.isInteger(index) && slots[index];
      // The function may have called the pool, and so taken or retired its own choice.
      if (chosen) return chosen.shelved ? chosen : undefined;
      throw invalid("balance's result", `an index from 0 to ${slots.length - 1}`, index, 'number');
    }
    for (let slot = best.newer; slot; slot = slot.newer) {
      const extraLoad = balance === 'least-loaded' ? slot.load - best.load : 0;
      if ((extraLoad || slot.lastTurn - best.lastTurn) < 0) best = slot;
    }
    best.lastTurn = ++this.#turns;
    return best;
  }

  #link(older: Slot<R> | undefined, newer: Slot<R> | undefined): void {
    if (older) older.newer = newer;
    else this.#oldest = newer;
    if (newer) newer.older = older;
    else this.#newest = older;
  }
}
