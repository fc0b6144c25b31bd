import {
  checkBoolean,
  checkFinite,
  checkFunction,
  checkObject,
  checkWait,
  ClosedError,
  type Deadline,
  optional,
  QueueFullError,
  TimeoutError,
  WaitList,
  type WaitOptions,
} from '@weir/core';
import { Creator } from './creator.js';
import type { EventSink } from './events.js';
import { Inventory } from './inventory.js';
import { type Lease, SlotLease } from './lease.js';
import type { AcquireOptions, Settings, TryAcquireOptions } from './options.js';
import type { Slot } from './slot.js';
import type { ResourcePoolStats } from './stats.js';
import { Validator } from './validator.js';

/** A lender's link to a limit that it shares with others. */
export interface Quota {
  /** Takes a place for a new resource, if one is free. */
  reserve(): boolean;
  /** Whether a returned resource must give its place to another lender. */
  mustYield(): boolean;
  /** The lender's counts may have changed. */
  update(): void;
  /** The shared counts, for an error message. */
  describe(): string;
}

/** Where a lease was asked for, if leaks are being detected. */
type Trace = Error | undefined;

/** Matches callers with resources. Both public pools are faces on it. */
export class Lender<R> {
  readonly inventory: Inventory<R>;
  readonly #settings: Settings<R>;
  readonly #events: EventSink<R>;
  readonly #quota: Quota | undefined;
  readonly #creator: Creator<R>;
  readonly #validator: Validator<R>;
  readonly #borrowers: WaitList<Lease<R>, Trace>;
  readonly #awaitingReady: WaitList;
  readonly #awaitingClose: WaitList;
  readonly #defaultWait: WaitOptions;
  #leases = 0;
  #leased = 0;
  #closed = false;
  #awaited = false;
  /** After an error that retrying cannot help, `min` is given up until a caller asks again. */
  #keepsMin = true;
  /** Set while a frame further up the stack is going to dispatch. */
  #busy = false;

  constructor(settings: Settings<R>, events: EventSink<R>, quota?: Quota) {
    const onChange = (): void => this.dispatch();
    const line = <T, D>(subject: string): WaitList<T, D> =>
      new WaitList(subject, {
        onLeave: onChange,
        timeoutError: (timeout) =>
          new TimeoutError(
            `Timed out after ${timeout} ms waiting for ${subject} (${this.#describe()})`,
            this.#creator.failure,
          ),
      });
    this.#settings = settings;
    this.#events = events;
    this.#quota = quota;
    this.#defaultWait = { timeout: settings.acquireTimeout };
    this.#borrowers = line('a resource');
    this.#awaitingReady = line('min resources');
    this.#awaitingClose = line('the pool to close');
    this.inventory = new Inventory(settings, events, onChange);
    this.#validator = new Validator(settings, this.inventory, (slot, claims) => {
      if (this.#isSurplus(slot)) this.inventory.retire(slot, 'surplus');
      else this.#serve(slot, claims);
      this.dispatch();
    });
    this.#creator = new Creator(settings, {
      onChange,
      onLate: (resource) => this.#adopt(resource, this.#reserve()),
      onError: (error, fatal) => {
        if (fatal) {
          this.#keepsMin = false;
          this.#rejectWaiters(error);
        }
        events.emit('error', error);
      },
    });
  }

  get creating(): number {
    return this.#creator.creating;
  }

  /** The places that it holds under `max`. */
  get size(): number {
    return this.inventory.slots.size + this.inventory.destroying + this.creating;
  }

  /** How many creates it needs and may start, a quota aside. */
  get shortfall(): number {
    const { min, max } = this.#settings;
    const room = max - this.size;
    if (room <= 0 || this.#closed || this.#creator.paused) return 0;
    const unserved = this.#borrowers.size - this.#validator.claims;
    const forWaiters = unserved > 0 ? Math.ceil(unserved / this.#leasesPerResource) || 1 : 0;
    const forMin = this.#keepsMin ? min - this.inventory.slots.size : 0;
    return Math.max(0, Math.min(room, Math.max(forWaiters, forMin) - this.creating));
  }

  /** Whether nothing is open, under way or waited for. */
  get isUnused(): boolean {
    return !this.#busy && this.#isEmpty && this.#borrowers.size === 0;
  }

  tryAcquire(options: TryAcquireOptions | undefined, trace: Trace): Lease<R> | undefined {
    const create =
      options !== undefined &&
      optional(checkBoolean, 'create', checkObject('options', options).create) === true;
    const wasBusy = this.#enter();
    try {
      return this.#take(create, trace);
    } finally {
      this.#leave(wasBusy);
    }
  }

  /** Gives the lease itself if there is no need to wait, and throws where `acquire` rejects. */
  borrow(options: AcquireOptions | undefined, trace: Trace): Lease<R> | Promise<Lease<R>> {
    let wait = this.#defaultWait;
    let priority = 0;
    if (options !== undefined) {
      checkWait(options);
      priority = optional(checkFinite, 'priority', options.priority) ?? 0;
      wait = { signal: options.signal, timeout: options.timeout ?? wait.timeout };
    }
    this.#keepsMin = true;
    const borrowers = this.#borrowers;
    const { max, maxWaiting } = this.#settings;
    // One more in the line of an exhausted pool changes nothing that dispatching would act on.
    const exhausted = borrowers.size > 0 && this.size >= max && this.inventory.shelf.isEmpty;
    if (exhausted && borrowers.size < maxWaiting) return borrowers.wait(trace, wait, priority);

    const wasBusy = this.#enter();
    try {
      // A validation under way is left to serve this caller, unless the caller cannot wait.
      const atOnce = wait.timeout === 0;
      const lease = atOnce || this.#validator.claims === 0 ? this.#take(atOnce, trace) : undefined;
      if (lease !== undefined) return lease;
      if (this.#closed) throw closedError();
      if (borrowers.size >= maxWaiting) this.#refuseUnlessSupplied();
      return borrowers.wait(trace, wait, priority);
    } finally {
      this.#leave(wasBusy);
    }
  }

  async use<T>(
    fn: (resource: R) => T | PromiseLike<T>,
    options: AcquireOptions | undefined,
    trace: Trace,
  ): Promise<T> {
    checkFunction('fn', fn);
    const borrowed = this.borrow(options, trace);
    const lease = borrowed instanceof SlotLease ? (borrowed as Lease<R>) : await borrowed;
    try {
      return await fn(lease.resource);
    } finally {
      lease.release();
    }
  }

  takeBack(slot: Slot<R>, broken: boolean, leakWatch: Deadline | undefined): void {
    const { inventory } = this;
    this.#settings.timers.cancel(leakWatch);
    if (!broken && this.#passOn(slot)) return;
    this.#leases--;
    if (--slot.leases === 0) this.#leased--;
    const wasBusy = this.#enter();
    if (broken) inventory.retire(slot, 'discarded');
    else if (this.#isSurplus(slot) || this.#quota?.mustYield()) {
      inventory.retire(slot, 'surplus');
    } else if (this.#borrowers.size > 0 && slot.claims === 0 && inventory.shelf.hasRoom(slot)) {
      // Even if a validation stands for the head waiter already: that one may hang.
      this.#offer(slot);
    } else inventory.settle(slot);
    this.#leave(wasBusy);
  }

  invalidate(resource: R): void {
    // A copy, because a replacement may be equal to the resource it replaces.
    for (const slot of [...this.inventory.slots]) {
      if (Object.is(slot.resource, resource)) this.inventory.retire(slot, 'discarded');
    }
    this.dispatch();
  }

  async ready(options: WaitOptions | undefined): Promise<void> {
    checkWait(options);
    if (this.#closed) throw closedError();
    if (this.inventory.slots.size >= this.#settings.min) return;
    this.#keepsMin = true;
    const ready = this.#awaitingReady.wait(undefined, options);
    this.dispatch();
    await ready;
  }

  async close(options?: WaitOptions): Promise<void> {
    checkCloseOptions(options);
    this.shutDown();
    checkWait(options);
    if (this.#isEmpty) return;
    const closed = this.#awaitingClose.wait(undefined, options);
    this.dispatch();
    await closed;
  }

  /** Starts closing. */
  shutDown(): void {
    if (this.#closed) return;
    this.#closed = true;
    const error = closedError();
    this.#rejectWaiters(error);
    this.#creator.close(error);
    for (const slot of this.inventory.slots) this.inventory.retire(slot, 'closed');
    this.dispatch();
  }

  /** Call after changing `min`, `max` or `maxIdle`. */
  resize(): void {
    this.#keepsMin = true;
    this.dispatch();
  }

  /** Closes an unused lender, without the cost of an error that nobody would get. */
  abandon(): void {
    this.#closed = true;
    this.#creator.resume();
  }

  stats(): ResourcePoolStats {
    const { slots, shelf, created, destroyed } = this.inventory;
    const leased = this.#leased;
    let maxLoad = Math.min(leased, 1);
    let minLoad = leased === slots.size ? maxLoad : 0;
    if (this.#leases > leased) {
      minLoad = Infinity;
      for (const { leases } of slots) {
        minLoad = Math.min(minLoad, leases);
        maxLoad = Math.max(maxLoad, leases);
      }
    }
    return {
      size: this.size,
      idle: shelf.idle,
      leased,
      leases: this.#leases,
      creating: this.creating,
      waiting: this.#borrowers.size,
      created,
      destroyed,
      minLoad,
      maxLoad,
    };
  }

  /**
   * Does whatever the counts now call for. Each step can run user code that re-enters the pool, so
   * the loop looks afresh every time, and nested calls leave the work to it.
   */
  dispatch(): void {
    if (this.#enter()) return;
    const { inventory } = this;
    const borrowers = this.#borrowers;
    for (;;) {
      const head = borrowers.peek();
      if (head && borrowers.size > this.#validator.claims && !inventory.shelf.isEmpty) {
        try {
          this.#offer(inventory.shelf.pick());
        } catch (balanceError) {
          borrowers.reject(head, balanceError);
        }
      } else if (this.shortfall > 0 && this.#reserve()) {
        this.#creator.start((resource) => this.#adopt(resource, true));
      } else if (!inventory.trim()) break;
    }
    this.#busy = false;

    const ready = this.#awaitingReady;
    if (ready.size > 0 && inventory.slots.size >= this.#settings.min) ready.resolveAll();
    if (this.#closed && this.#isEmpty) this.#awaitingClose.resolveAll();
    inventory.scheduleSweep();
    const awaited = borrowers.size + ready.size + this.#awaitingClose.size > 0;
    if (awaited !== this.#awaited) this.#settings.timers.countWaiting(awaited ? 1 : -1);
    this.#awaited = awaited;
    this.#quota?.update();
  }

  get #isEmpty(): boolean {
    return this.creating === 0 && this.inventory.created === this.inventory.destroyed;
  }

  get #leasesPerResource(): number {
    return Math.min(this.#settings.maxLeases, this.#settings.maxUses);
  }

  /** Whether `max` was lowered past this slot while it was out. */
  #isSurplus(slot: Slot<R>): boolean {
    const { slots, healthy } = this.inventory;
    // A shared resource lingers once retired, and must not count against those that stay.
    return (slot.load === 0 ? slots.size : healthy) > this.#settings.max;
  }

  /** Holds back dispatching until `leave`, and says whether it was held back already. */
  #enter(): boolean {
    const wasBusy = this.#busy;
    this.#busy = true;
    return wasBusy;
  }

  #leave(wasBusy: boolean): void {
    this.#busy = wasBusy;
    this.dispatch();
  }

  /** A lease for a caller who is not in the line, if one can be had synchronously. */
  #take(create: boolean, trace: Trace): Lease<R> | undefined {
    const { shelf } = this.inventory;
    if (this.#borrowers.peek()) return undefined;
    while (!this.#closed && !shelf.isEmpty) {
      const slot = shelf.pick();
      if (this.#validator.check(slot)) return this.#lend(slot, trace);
      if (slot.claims > 0) return undefined;
    }
    const mayCreate = create && this.#validator.claims === 0 && !this.#creator.paused;
    return mayCreate && this.#reserve() ? this.#createAndLend(trace) : undefined;
  }

  #createAndLend(trace: Trace): Lease<R> | undefined {
    let lease: Lease<R> | undefined;
    let lend: ((slot: Slot<R>) => void) | undefined = (slot) => (lease = this.#lend(slot, trace));
    this.#creator.start((resource) => this.#adopt(resource, true, lend));
    // A resource that comes later is too late for this caller.
    lend = undefined;
    return lease;
  }

  #reserve(): boolean {
    return !this.#closed && this.size < this.#settings.max && (this.#quota?.reserve() ?? true);
  }

  /** Takes in a new resource. Those who are there for it get it without validation. */
  #adopt(resource: R, hasPlace: boolean, lendFirst?: (slot: Slot<R>) => void): void {
    const { inventory } = this;
    if (this.#closed || !hasPlace || inventory.slots.size >= this.#settings.max) {
      inventory.refuse(resource, this.#closed ? 'closed' : 'surplus', hasPlace ? 1 : 0);
    } else {
      const slot = inventory.add(resource);
      lendFirst?.(slot);
      this.#serve(slot, Infinity);
      this.#events.emit('create', { resource });
    }
    this.dispatch();
  }

  /**
   * The usual case under load: a returned slot needs no check, and goes down a line that stays
   * non-empty. No count changes, so there is nothing to dispatch.
   */
  #passOn(slot: Slot<R>): boolean {
    const borrowers = this.#borrowers;
    const { validate, maxUses } = this.#settings;
    const head = borrowers.peek();
    if (borrowers.size < 2 || validate !== undefined || this.#quota !== undefined) return false;
    if (slot.retired !== undefined || slot.shelved || slot.uses + 1 >= maxUses) return false;
    if (slot.hasExpired || this.inventory.slots.size > this.#settings.max) return false;
    slot.uses++;
    borrowers.resolve(head!, this.#newLease(slot, head!.data));
    return true;
  }

  #offer(slot: Slot<R>): void {
    if (this.#validator.check(slot)) this.#serve(slot, 1);
  }

  /** Lends a checked slot to as many as `count` waiters, and puts it back. */
  #serve(slot: Slot<R>, count: number): void {
    const borrowers = this.#borrowers;
    for (; count > 0 && this.inventory.shelf.hasRoom(slot); count--) {
      const head = borrowers.peek();
      if (head === undefined) break;
      borrowers.resolve(head, this.#lend(slot, head.data));
    }
    if (count > 0) this.inventory.settle(slot);
  }

  #lend(slot: Slot<R>, trace: Trace): Lease<R> {
    this.#leases++;
    if (slot.leases++ === 0) this.#leased++;
    if (++slot.uses >= this.#settings.maxUses) this.inventory.retire(slot, 'uses');
    else this.inventory.shelf.update(slot);
    return this.#newLease(slot, trace);
  }

  #newLease(slot: Slot<R>, trace: Trace): Lease<R> {
    return new SlotLease(this, slot, trace && this.#watchForLeak(slot.resource, trace));
  }

  #watchForLeak(resource: R, error: Error): Deadline | undefined {
    return this.#settings.timers.setBackground(this.#settings.leakTimeout, () =>
      this.#events.emit('leak', { resource, error }),
    );
  }

  /** A full line still admits a caller for whom a resource is on its way, or can be. */
  #refuseUnlessSupplied(): void {
    const { max, maxWaiting } = this.#settings;
    const { shelf } = this.inventory;
    const coming = this.creating + (this.#creator.paused ? 0 : Math.max(0, max - this.size));
    const supply = this.#validator.claims + (coming && coming * this.#leasesPerResource);
    if (shelf.isEmpty && this.#borrowers.size >= supply) {
      throw new QueueFullError(`maxWaiting of ${maxWaiting} is reached (${this.#describe()})`);
    }
  }

  #rejectWaiters(error: unknown): void {
    this.#borrowers.rejectAll(error);
    this.#awaitingReady.rejectAll(error);
  }

  #describe(): string {
    const { size, leased, idle, creating, waiting } = this.stats();
    return (
      `size ${size} of ${this.#settings.max}, ${leased} leased, ${idle} idle, ` +
      `${creating} creating, ${waiting} waiting${this.#quota?.describe() ?? ''}`
    );
  }
}

export function closedError(): ClosedError {
  return new ClosedError('The resource pool is closed');
}

/** An aborted signal ends only the wait for closing, so it must not stop closing from starting. */
export function checkCloseOptions(options: WaitOptions | undefined): void {
  if (!options?.signal?.aborted) checkWait(options);
}
