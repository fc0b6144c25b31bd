import { invalid, now } from '@weir/core';
import type { Settings } from './options.js';
import type { Slot } from './slot.js';

/** The resources that can take another lease, linked by when they last changed hands. */
export class Shelf<R> {
  /** How many of them have no borrower. */
  idle = 0;
  readonly #settings: Settings<R>;
  readonly #all: ReadonlySet<Slot<R>>;
  #oldest: Slot<R> | undefined;
  #newest: Slot<R> | undefined;
  #turns = 0;

  constructor(settings: Settings<R>, all: ReadonlySet<Slot<R>>) {
    this.#settings = settings;
    this.#all = all;
  }

  get isEmpty(): boolean {
    return this.#newest === undefined;
  }

  hasRoom(slot: Slot<R>): boolean {
    const { maxLeases, maxUses } = this.#settings;
    return slot.retired === undefined && slot.load < maxLeases && slot.uses + slot.claims < maxUses;
  }

  /** Puts a slot where it belongs, after any change to it. */
  update(slot: Slot<R>): void {
    if (slot.shelved) this.#remove(slot);
    if (this.hasRoom(slot)) this.#append(slot);
  }

  longestIdle(): Slot<R> | undefined {
    let slot = this.#oldest;
    while (slot && !slot.idle) slot = slot.newer;
    return slot;
  }

  /** The slot to lend next. The shelf must not be empty. Throws if a custom `balance` does. */
  pick(): Slot<R> {
    const { balance } = this.#settings;
    if (balance === 'newest') return this.#newest!;
    if (typeof balance === 'function') {
      const slots = [...this.#all].filter((slot) => slot.shelved);
      const index = balance(slots.map(({ resource, load }) => ({ resource, load })));
      if (Number.isInteger(index) && slots[index]) return slots[index];
      throw invalid("balance's result", `an index from 0 to ${slots.length - 1}`, index, 'number');
    }
    let best = this.#oldest!;
    for (let slot = best.newer; slot; slot = slot.newer) {
      const extraLoad = balance === 'least-loaded' ? slot.load - best.load : 0;
      if ((extraLoad || slot.lastTurn - best.lastTurn) < 0) best = slot;
    }
    best.lastTurn = ++this.#turns;
    return best;
  }

  #append(slot: Slot<R>): void {
    slot.shelved = true;
    slot.older = this.#newest;
    if (this.#newest) this.#newest.newer = slot;
    else this.#oldest = slot;
    this.#newest = slot;
    if (slot.load === 0) {
      slot.idle = true;
      slot.idleSince = now();
      this.idle++;
    }
  }

  #remove(slot: Slot<R>): void {
    const { older, newer } = slot;
    if (older) older.newer = newer;
    else this.#oldest = newer;
    if (newer) newer.older = older;
    else this.#newest = older;
    if (slot.idle) this.idle--;
    slot.older = slot.newer = undefined;
    slot.shelved = slot.idle = false;
  }
}
