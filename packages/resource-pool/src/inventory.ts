import { type Deadline, noop, now } from '@weir/core';
import { callHook } from './call-hook.js';
import type { DestroyReason, Reporter } from './events.js';
import type { Settings } from './options.js';
import { Shelf } from './shelf.js';
import { Slot } from './slot.js';

/** The part of `maxLifetime` that jitter may take off, so that a batch does not expire at once. */
const LIFETIME_JITTER = 0.1;

/** The resources from their arrival to the end of their destroy, and when each must go. */
export class Inventory<R> {
  readonly shelf: Shelf<R>;
  readonly #settings: Settings<R>;
  readonly #reporter: Reporter<R>;
  readonly #open = new Set<Slot<R>>();
  #healthy = 0;
  #destroying = 0;
  #created = 0;
  #destroyed = 0;
  #nextSweep: Deadline | undefined;

  constructor(settings: Settings<R>, reporter: Reporter<R>) {
    this.shelf = new Shelf(settings);
    this.#settings = settings;
    this.#reporter = reporter;
  }

  /** The slots whose destroy has not started, oldest first. */
  get open(): ReadonlySet<Slot<R>> {
    return this.#open;
  }

  /** The open slots that are not retired. */
  get healthy(): number {
    return this.#healthy;
  }

  /** The destroys under way that hold a place under `max`. */
  get destroying(): number {
    return this.#destroying;
  }

  get created(): number {
    return this.#created;
  }

  get destroyed(): number {
    return this.#destroyed;
  }

  /** Takes in a new resource. The caller lends it or puts it back. */
  add(resource: R): Slot<R> {
    const slot = new Slot(resource);
    this.#created++;
    this.#healthy++;
    this.#open.add(slot);
    this.scheduleExpiry(slot);
    return slot;
  }

  /** Destroys a new resource that is not wanted. */
  refuse(resource: R, reason: DestroyReason, holdsPlace: boolean): void {
    this.#created++;
    if (holdsPlace) this.#destroying++;
    this.#reporter.emit('create', { resource });
    this.#destroy(resource, reason, holdsPlace);
  }

  /** The slot to lend next. With none, look at the shelf again: user code may have changed it. */
  pick(): Slot<R> | undefined {
    // A frozen process wakes with its timers overdue, and a caller may get in ahead of them.
    if (this.#nextSweep !== undefined && this.#nextSweep.key <= now()) this.#sweep();
    return this.shelf.pick(this.#open);
  }

  retire(slot: Slot<R>, reason: DestroyReason): void {
    if (slot.retired === undefined) {
      slot.retired = reason;
      this.#healthy--;
      this.#settings.chores.cancel(slot.expiry);
    }
    this.putBack(slot);
  }

  /** Shelves a slot that has changed, or destroys it if it is retired and nobody is using it. */
  putBack(slot: Slot<R>): void {
    this.shelf.update(slot);
    if (slot.retired !== undefined && slot.load === 0 && this.#open.delete(slot)) {
      this.#destroying++;
      this.#destroy(slot.resource, slot.retired, true, slot.error);
    }
  }

  /** Whether `max` was lowered past this slot while it was out. */
  isSurplus(slot: Slot<R>): boolean {
    // A shared resource lingers once retired, and must not count against those that stay.
    return (slot.load === 0 ? this.#open.size : this.#healthy) > this.#settings.max;
  }

  get hasIdleSurplus(): boolean {
    const { idle } = this.shelf;
    const { min, max, maxIdle } = this.#settings;
    return idle > 0 && (this.#open.size > max || (idle > maxIdle && this.#healthy > min));
  }

  retireLongestIdle(): void {
    const slot = this.shelf.longestIdle();
    if (slot) this.retire(slot, 'surplus');
  }

  invalidate(resource: R): void {
    // A copy, because a replacement may be equal to the resource it replaces.
    for (const slot of [...this.#open]) {
      if (Object.is(slot.resource, resource)) this.retire(slot, 'discarded');
    }
    this.#reporter.onChange();
  }

  scheduleExpiry(slot: Slot<R>): void {
    const { chores, maxLifetime } = this.#settings;
    chores.cancel(slot.expiry);
    if (slot.retired !== undefined) return;
    const lifetime = maxLifetime * (1 - Math.random() * LIFETIME_JITTER);
    slot.expiry = chores.set(slot.createdAt + lifetime - now(), () => {
      this.retire(slot, 'lifetime');
      this.#reporter.onChange();
    });
  }

  /** The sweep stays set while resources come and go, so that a release never touches a timer. */
  scheduleSweep(): void {
    const { min, idleTimeout, chores } = this.#settings;
    if (this.#healthy <= min) this.#cancelSweep();
    else if (this.#nextSweep === undefined && this.shelf.idle > 0 && idleTimeout !== Infinity) {
      const due = this.shelf.longestIdle()!.idleSince + idleTimeout;
      this.#nextSweep = chores.set(due - now(), this.#sweep);
    }
  }

  /** Retires the resources that have been idle for `idleTimeout`. */
  readonly #sweep = (): void => {
    const settings = this.#settings;
    // Counted, because a listener may put back new ones as fast as these go.
    for (let left = this.shelf.idle; left > 0 && this.#healthy > settings.min; left--) {
      const slot = this.shelf.longestIdle();
      if (slot === undefined || slot.idleSince + settings.idleTimeout > now()) break;
      this.retire(slot, 'idle');
    }
    this.#cancelSweep();
    this.#reporter.onChange();
  };

  #cancelSweep(): void {
    this.#settings.chores.cancel(this.#nextSweep);
    this.#nextSweep = undefined;
  }

  #destroy(resource: R, reason: DestroyReason, holdsPlace: boolean, error?: unknown): void {
    const { emit, onChange } = this.#reporter;
    const end = (failure?: { error: unknown }): void => {
      if (holdsPlace) this.#destroying--;
      this.#destroyed++;
      if (failure) emit('error', failure.error);
      emit('destroy', { resource, reason, ...(error !== undefined && { error }) });
      onChange();
    };
    callHook(this.#settings, 'destroy', this.#settings.destroy ?? noop, resource, {
      onValue: () => end(),
      onError: (error) => end({ error }),
    });
  }
}
