import { type Deadline, noop, now } from '@weir/core';
import { callHook } from './call-hook.js';
import type { DestroyReason, EventSink } from './events.js';
import type { Settings } from './options.js';
import { Shelf } from './shelf.js';
import { Slot } from './slot.js';

/** The part of `maxLifetime` that jitter may take off, so that a batch does not expire at once. */
const LIFETIME_JITTER = 0.1;

/** The open resources, from their arrival to the end of their destroy. */
export class Inventory<R> {
  readonly slots = new Set<Slot<R>>();
  readonly shelf: Shelf<R>;
  /** The slots that are not retired. */
  healthy = 0;
  /** Destroys under way that hold a place under `max`. */
  destroying = 0;
  created = 0;
  destroyed = 0;
  readonly #settings: Settings<R>;
  readonly #events: EventSink<R>;
  readonly #onChange: () => void;
  #sweep: Deadline | undefined;

  constructor(settings: Settings<R>, events: EventSink<R>, onChange: () => void) {
    this.shelf = new Shelf(settings, this.slots);
    this.#settings = settings;
    this.#events = events;
    this.#onChange = onChange;
  }

  /** Follow it with `settle`. */
  add(resource: R): Slot<R> {
    const slot = new Slot(resource, now());
    this.created++;
    this.healthy++;
    this.slots.add(slot);
    this.scheduleExpiry(slot);
    return slot;
  }

  /** Destroys a new resource that cannot be kept. `places` is how many it holds meanwhile. */
  refuse(resource: R, reason: DestroyReason, places: 0 | 1): void {
    this.created++;
    this.destroying += places;
    this.#events.emit('create', { resource });
    this.#destroy(resource, reason, places);
  }

  retire(slot: Slot<R>, reason: DestroyReason): void {
    if (slot.retired === undefined) {
      slot.retired = reason;
      this.healthy--;
      this.#settings.timers.cancel(slot.expiry);
    }
    this.settle(slot);
  }

  /** Shelves a slot that has changed, or destroys it if it is retired and nobody is using it. */
  settle(slot: Slot<R>): void {
    this.shelf.update(slot);
    if (slot.retired !== undefined && slot.load === 0 && this.slots.delete(slot)) {
      this.destroying++;
      this.#destroy(slot.resource, slot.retired, 1, slot.validationError);
    }
  }

  scheduleExpiry(slot: Slot<R>): void {
    const { timers } = this.#settings;
    timers.cancel(slot.expiry);
    if (slot.retired !== undefined) return;
    const lifetime = this.#settings.maxLifetime * (1 - Math.random() * LIFETIME_JITTER);
    slot.expiry = timers.setBackground(Math.max(0, slot.createdAt + lifetime - now()), () => {
      this.retire(slot, 'lifetime');
      this.#onChange();
    });
  }

  /** Retires one idle resource if there are too many, and says whether it did. */
  trim(): boolean {
    const { idle } = this.shelf;
    const { min, max, maxIdle } = this.#settings;
    const surplus = idle > 0 && (this.slots.size > max || (idle > maxIdle && this.healthy > min));
    if (surplus) this.retire(this.shelf.longestIdle()!, 'surplus');
    return surplus;
  }

  /** The sweep stays set while resources come and go, so that a release never touches a timer. */
  scheduleSweep(): void {
    const { min, idleTimeout, timers } = this.#settings;
    if (this.healthy <= min) {
      timers.cancel(this.#sweep);
      this.#sweep = undefined;
    } else if (this.#sweep === undefined && this.shelf.idle > 0 && idleTimeout !== Infinity) {
      const due = this.shelf.longestIdle()!.idleSince + idleTimeout;
      this.#sweep = timers.setBackground(Math.max(0, due - now()), () => this.#retireIdle());
    }
  }

  #retireIdle(): void {
    const settings = this.#settings;
    const time = now();
    // Counted, because a listener may put back new ones as fast as these go.
    for (let left = this.shelf.idle; left > 0 && this.healthy > settings.min; left--) {
      const slot = this.shelf.longestIdle();
      if (slot === undefined || slot.idleSince + settings.idleTimeout > time) break;
      this.retire(slot, 'idle');
    }
    this.#sweep = undefined;
    this.#onChange();
  }

  #destroy(resource: R, reason: DestroyReason, places: number, error?: unknown): void {
    const end = (failure?: { error: unknown }): void => {
      this.destroying -= places;
      this.destroyed++;
      if (failure) this.#events.emit('error', failure.error);
      this.#events.emit('destroy', { resource, reason, ...(error !== undefined && { error }) });
      this.#onChange();
    };
    callHook(
      this.#settings,
      'destroy',
      this.#settings.destroy ?? noop,
      resource,
      () => end(),
      (error) => end({ error }),
    );
  }
}
