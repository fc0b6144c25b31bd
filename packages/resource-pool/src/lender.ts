import {
  captureContext,
  checkBoolean,
  checkCallKeys,
  checkFinite,
  checkFunction,
  checkObject,
  checkWait,
  ClosedError,
  QueueFullError,
  runInContext,
  TimeoutError,
  waitKeys,
  WaitList,
  type WaitOptions,
} from '@weir/core';
import { Creator } from './creator.js';
import type { EventSink, Reporter } from './events.js';
import { Inventory } from './inventory.js';
import { type GiveBack, type Lease, SlotLease, type Trace } from './lease.js';
import { Lending } from './lending.js';
import type { AcquireOptions, Settings, TryAcquireOptions } from './options.js';
import type { Slot } from './slot.js';
import { loadRange, type ResourcePoolStats } from './stats.js';

/** A lender's link to a limit that it shares with others. */
export interface Quota {
  /** Takes a place for a new resource, if one is free. */
  reserve(): boolean;
  /** Whether a returned resource must give its place to another lender. */
  mustYield(): boolean;
  /** The lender's counts may have changed. `awaited`: a caller is in one of its lines. */
  update(awaited: boolean): void;
  /** The shared counts, for an error message. */
  describe(): string;
}

const NO_OPTIONS: AcquireOptions & TryAcquireOptions = {};
const ACQUIRE_KEYS = /* @__PURE__ */ waitKeys(['priority'], { acquireTimeout: 'timeout' });
const TRY_ACQUIRE_KEYS = { known: ['create'], aliases: {} };

/** One pool of resources, which matches supply to demand. Both public pools are faces on it. */
export class Lender<R> {
  readonly inventory: Inventory<R>;
  readonly #settings: Settings<R>;
  readonly #reporter: Reporter<R>;
  readonly #quota: Quota | undefined;
  readonly #creator: Creator<R>;
  readonly #lending: Lending<R>;
  readonly #borrowers = this.#newLine<Lease<R>, Trace>('a resource');
  readonly #awaitingReady = this.#newLine('min resources');
  readonly #awaitingClose = this.#newLine('the pool to close');
  /** How many calls further up the stack will dispatch when they end. */
  #depth = 0;
  /** After an error that retrying cannot help, `min` is given up until a caller asks again. */
  #keepsMin = true;
  #closed = false;

  constructor(settings: Settings<R>, emit: EventSink<R>, quota?: Quota) {
    const reporter = { emit, onChange: () => this.dispatch() };
    this.#settings = settings;
    this.#reporter = reporter;
    this.#quota = quota;
    this.inventory = new Inventory(settings, reporter);
    this.#lending = new Lending(
      settings,
      reporter,
      this.inventory,
      this.#borrowers,
      this.#giveBack,
    );
    this.#creator = new Creator(settings, reporter, (error) => {
      this.#keepsMin = false;
      this.#rejectWaiters(error);
    });
  }

  /** The places that it holds under `max`. */
  get size(): number {
    return this.inventory.open.size + this.inventory.destroying + this.#creator.running;
  }

  /** The resources that it has, or is creating, and means to keep. */
  get held(): number {
    return this.inventory.healthy + this.#creator.running;
  }

  /** How many creates it needs and may start, a quota aside. */
  get shortfall(): number {
    const room = this.#roomToCreate();
    if (room === 0) return 0;
    const unserved = this.#borrowers.size - this.#lending.pendingLeases;
    const forWaiters = unserved > 0 ? Math.ceil(unserved / this.#leasesPerResource()) || 1 : 0;
    const forMin = this.#keepsMin ? this.#settings.min - this.inventory.open.size : 0;
    return Math.max(0, Math.min(room, Math.max(forWaiters, forMin) - this.#creator.running));
  }

  /** Whether it has no resource, no waiter and no call in progress. */
  get isUnused(): boolean {
    return this.#depth === 0 && this.#borrowers.size === 0 && this.#isEmpty();
  }

  tryBorrow(options: TryAcquireOptions = NO_OPTIONS, trace: Trace): Lease<R> | undefined {
    checkCallKeys(checkObject('options', options), TRY_ACQUIRE_KEYS);
    const { create = false } = options;
    checkBoolean('create', create);
    this.#reviveTimers();
    this.#depth++;
    try {
      return this.#take(create, trace);
    } finally {
      this.#depth--;
      this.dispatch();
    }
  }

  /** Gives the lease itself if there is no need to wait, and throws where `acquire` rejects. */
  borrow(options: AcquireOptions | undefined, trace: Trace): Lease<R> | Promise<Lease<R>> {
    const { acquireTimeout, maxWaiting } = this.#settings;
    checkWait(options, ACQUIRE_KEYS);
    const { signal, timeout = acquireTimeout, priority = 0 } = options ?? NO_OPTIONS;
    checkFinite('priority', priority);
    const wait = { signal, timeout };
    this.#reviveTimers();
    this.#keepsMin = true;
    // One more in the line of an exhausted pool changes nothing that dispatching would act on.
    const joinsLine = this.#borrowers.size > 0 && this.#borrowers.size < maxWaiting;
    if (joinsLine && this.#isExhausted()) return this.#borrowers.wait(trace, wait, priority);
    this.#depth++;
    try {
      // A validation under way is left to serve this caller, unless the caller cannot wait.
      const mayTake = timeout === 0 || this.#lending.pendingLeases === 0;
      const lease = mayTake && this.#take(timeout === 0, trace);
      if (lease) return lease;
      if (this.#closed) throw closedError();
      if (this.#borrowers.size >= maxWaiting && !this.#canSupplyAnother()) {
        throw new QueueFullError(`maxWaiting of ${maxWaiting} is reached (${this.#describe()})`);
      }
      return this.#borrowers.wait(trace, wait, priority);
    } finally {
      this.#depth--;
      this.dispatch();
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
      // With no wait we are still on the caller's stack, which a store that `fn` enters would reach.
      const context = lease === borrowed ? captureContext() : undefined;
      return await runInContext(context, fn, lease.resource);
    } finally {
      lease.release();
    }
  }

  async ready(options: WaitOptions | undefined): Promise<void> {
    checkWait(options);
    if (this.#closed) throw closedError();
    if (this.inventory.open.size >= this.#settings.min) return;
    this.#reviveTimers();
    const waiting = this.#awaitingReady.wait(undefined, options);
    this.replenish();
    await waiting;
  }

  /** Dispatches, and takes up `min` again if a failed create had made the pool give it up. */
  replenish(): void {
    this.#keepsMin = true;
    this.dispatch();
  }

  async close(options: WaitOptions | undefined): Promise<void> {
    checkCloseOptions(options);
    this.startClosing();
    checkWait(options);
    if (this.#isEmpty()) return;
    this.#reviveTimers();
    const waiting = this.#awaitingClose.wait(undefined, options);
    this.dispatch();
    await waiting;
  }

  startClosing(): void {
    if (this.#closed) return;
    const error = closedError();
    this.#closed = true;
    this.#rejectWaiters(error);
    this.#creator.stop(error);
    for (const slot of this.inventory.open) this.inventory.retire(slot, 'closed');
    this.dispatch();
  }

  /** Closes an unused lender, without the cost of an error that nobody would get. */
  abandon(): void {
    this.#closed = true;
    this.#creator.stop();
  }

  stats(): ResourcePoolStats {
    const { open, shelf, created, destroyed } = this.inventory;
    const { leased, leases } = this.#lending;
    return {
      size: this.size,
      idle: shelf.idle,
      leased,
      leases,
      creating: this.#creator.running,
      waiting: this.#borrowers.size,
      created,
      destroyed,
      ...loadRange(open, leased, leases),
    };
  }

  /**
   * Does whatever the counts now call for. Each step can run user code that re-enters the pool, so
   * every step looks afresh, and nested calls leave the work to the outermost.
   */
  dispatch(): void {
    if (this.#depth > 0) return;
    this.#depth++;
    try {
      while (this.#step());
    } finally {
      this.#depth--;
    }
    const ready = this.#awaitingReady;
    if (ready.size > 0 && this.inventory.open.size >= this.#settings.min) ready.resolveAll();
    if (this.#closed && this.#isEmpty()) this.#awaitingClose.resolveAll();
    this.inventory.scheduleSweep();
    const awaited = this.#borrowers.size + ready.size + this.#awaitingClose.size > 0;
    if (this.#quota) this.#quota.update(awaited);
    else this.#settings.timeouts.hold(awaited);
  }

  /** Lends, creates or retires one resource. False if there was nothing to do. */
  #step(): boolean {
    const { inventory } = this;
    const head = inventory.shelf.isEmpty ? undefined : this.#borrowers.peek();
    if (head && this.#borrowers.size > this.#lending.pendingLeases) {
      try {
        const slot = inventory.pick();
        if (slot) this.#lending.offer(slot);
      } catch (balanceError) {
        this.#borrowers.reject(head, balanceError);
      }
    } else if (this.shortfall > 0 && this.#reserve()) {
      this.#creator.start((resource, late) => this.#adopt(resource, late));
    } else if (inventory.hasIdleSurplus) inventory.retireLongestIdle();
    else return false;
    return true;
  }

  /** A lease for a caller who is not in the line, if one can be had synchronously. */
  #take(mayCreate: boolean, trace: Trace): Lease<R> | undefined {
    if (this.#borrowers.peek()) return undefined;
    while (!this.#closed && !this.inventory.shelf.isEmpty) {
      const slot = this.inventory.pick();
      if (slot === undefined) continue;
      if (this.#lending.check(slot)) return this.#lending.lend(slot, trace);
      if (slot.pendingLeases > 0) return undefined;
    }
    const creates = mayCreate && this.#lending.pendingLeases === 0 && this.#creator.canStart;
    return creates && this.#reserve() ? this.#createAndLend(trace) : undefined;
  }

  #createAndLend(trace: Trace): Lease<R> | undefined {
    let lease: Lease<R> | undefined;
    let lendFirst: ((slot: Slot<R>) => void) | undefined = (slot) => {
      lease = this.#lending.lend(slot, trace);
    };
    this.#creator.start((resource, late) => this.#adopt(resource, late, lendFirst));
    // A resource that comes after this is too late for this caller.
    lendFirst = undefined;
    return lease;
  }

  /** Takes in a new resource. Those who are there for it get it without validation. */
  #adopt(resource: R, late: boolean, lendFirst?: (slot: Slot<R>) => void): void {
    const hasPlace = !late || this.#reserve();
    if (this.#closed || !hasPlace || this.inventory.open.size >= this.#settings.max) {
      this.inventory.refuse(resource, this.#closed ? 'closed' : 'surplus', hasPlace);
    } else {
      const slot = this.inventory.add(resource);
      lendFirst?.(slot);
      this.#lending.serve(slot, Infinity);
      this.#reporter.emit('create', { resource });
    }
    this.dispatch();
  }

  readonly #giveBack: GiveBack<R> = (slot, broken, leakWatch) => {
    this.#settings.chores.cancel(leakWatch);
    // A quota must hear of every change in the line, which decides what this lender wants from it.
    if (!broken && !this.#quota && this.#lending.passOn(slot)) return;
    this.#depth++;
    try {
      this.#lending.takeBack(slot, broken, this.#quota?.mustYield() ?? false);
    } finally {
      this.#depth--;
      this.dispatch();
    }
  };

  /** Takes a place for a new resource, if one is free. */
  #reserve(): boolean {
    return !this.#closed && this.size < this.#settings.max && (this.#quota?.reserve() ?? true);
  }

  #isExhausted(): boolean {
    return this.inventory.shelf.isEmpty && this.size >= this.#settings.max;
  }

  #roomToCreate(): number {
    return this.#creator.canStart ? Math.max(0, this.#settings.max - this.size) : 0;
  }

  #leasesPerResource(): number {
    return Math.min(this.#settings.maxLeases, this.#settings.maxUses);
  }

  /** A full line still admits a caller for whom a resource is on its way, or can be. */
  #canSupplyAnother(): boolean {
    const coming = this.#creator.running + this.#roomToCreate();
    // Not a bare product: 0 times an unlimited `maxLeases` is NaN.
    const supply = this.#lending.pendingLeases + (coming && coming * this.#leasesPerResource());
    return !this.inventory.shelf.isEmpty || this.#borrowers.size < supply;
  }

  /** A new caller may depend on a timer that an earlier test or request took with it. */
  #reviveTimers(): void {
    this.#settings.timeouts.revive();
    this.#settings.chores.revive();
  }

  /** Whether nothing is open or on its way, counting destroys that hold no place. */
  #isEmpty(): boolean {
    return this.#creator.running === 0 && this.inventory.created === this.inventory.destroyed;
  }

  #rejectWaiters(error: unknown): void {
    this.#borrowers.rejectAll(error);
    this.#awaitingReady.rejectAll(error);
  }

  #newLine<T = void, D = undefined>(subject: string): WaitList<T, D> {
    return new WaitList(
      subject,
      () => this.dispatch(),
      (message) => new TimeoutError(`${message} (${this.#describe()})`, this.#creator.lastFailure),
    );
  }

  /** The counts, for an error message. */
  #describe(): string {
    const { size, idle, leased, creating, waiting } = this.stats();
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
