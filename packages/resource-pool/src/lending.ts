import type { Deadline, WaitList } from '@weir/core';
import { callHook } from './call-hook.js';
import type { Reporter } from './events.js';
import type { Inventory } from './inventory.js';
import { type GiveBack, type Lease, SlotLease, type Trace } from './lease.js';
import type { Settings } from './options.js';
import type { Slot } from './slot.js';

/** Hands open resources to callers, validating each first, and takes them back. */
export class Lending<R> {
  readonly #settings: Settings<R>;
  readonly #reporter: Reporter<R>;
  readonly #inventory: Inventory<R>;
  readonly #line: WaitList<Lease<R>, Trace>;
  readonly #giveBack: GiveBack<R>;
  #leases = 0;
  #leased = 0;
  #pendingLeases = 0;

  /** `giveBack` is what a lease calls when it ends. It must lead to `takeBack`. */
  constructor(
    settings: Settings<R>,
    reporter: Reporter<R>,
    inventory: Inventory<R>,
    line: WaitList<Lease<R>, Trace>,
    giveBack: GiveBack<R>,
  ) {
    this.#settings = settings;
    this.#reporter = reporter;
    this.#inventory = inventory;
    this.#line = line;
    this.#giveBack = giveBack;
  }

  get leases(): number {
    return this.#leases;
  }

  /** The resources that have a lease. */
  get leased(): number {
    return this.#leased;
  }

  /** Waiters to be served if the running validations pass. Create nothing for them. */
  get pendingLeases(): number {
    return this.#pendingLeases;
  }

  /** Lends a slot to the head of the line, now or once it has been validated. */
  offer(slot: Slot<R>): void {
    if (this.check(slot)) this.serve(slot, 1);
  }

  /** True if the slot can be lent now. Otherwise it is being validated, or was retired. */
  check(slot: Slot<R>): boolean {
    const { validate } = this.#settings;
    if (slot.hasExpired) this.#inventory.retire(slot, 'lifetime');
    else if (validate !== undefined) this.#validate(slot, validate);
    return slot.pendingLeases === 0 && this.#inventory.shelf.hasRoom(slot);
  }

  /** Lends a checked slot to as many as `count` waiters, and puts it back. */
  serve(slot: Slot<R>, count: number): void {
    for (; count > 0 && this.#inventory.shelf.hasRoom(slot); count--) {
      const head = this.#line.peek();
      if (head === undefined) break;
      this.#line.resolve(head, this.lend(slot, head.data));
    }
    if (count > 0) this.#inventory.putBack(slot);
  }

  lend(slot: Slot<R>, trace: Trace): Lease<R> {
    this.#leases++;
    if (slot.leases++ === 0) this.#leased++;
    if (++slot.uses >= this.#settings.maxUses) this.#inventory.retire(slot, 'uses');
    else this.#inventory.shelf.update(slot);
    return this.#newLease(slot, trace);
  }

  /**
   * The usual case under load: a returned slot needs no check, and goes down a line that stays
   * non-empty. No count changes, so nothing is dispatched.
   */
  passOn(slot: Slot<R>): boolean {
    const { validate, maxUses, max } = this.#settings;
    const head = this.#line.peek();
    if (this.#line.size < 2 || validate || slot.retired || slot.shelved) return false;
    if (slot.uses + 1 >= maxUses || slot.hasExpired || this.#inventory.open.size > max)
      return false;
    slot.uses++;
    this.#line.resolve(head!, this.#newLease(slot, head!.data));
    return true;
  }

  /** Ends one lease. `mustYield`: another key needs this resource's place. */
  takeBack(slot: Slot<R>, broken: boolean, mustYield: boolean): void {
    const inventory = this.#inventory;
    this.#leases--;
    if (--slot.leases === 0) this.#leased--;
    if (broken) inventory.retire(slot, 'discarded');
    else if (mustYield || inventory.isSurplus(slot)) inventory.retire(slot, 'surplus');
    else if (this.#line.size > 0 && slot.pendingLeases === 0 && inventory.shelf.hasRoom(slot)) {
      // Even if another resource is being validated for the head waiter: that may hang.
      this.offer(slot);
    } else inventory.putBack(slot);
  }

  /** A validation belongs to no one caller, so one who leaves the line takes nothing away. */
  #validate(slot: Slot<R>, validate: NonNullable<Settings<R>['validate']>): void {
    const inventory = this.#inventory;
    this.#pendingLeases++;
    slot.pendingLeases++;
    inventory.shelf.update(slot);
    // The borrowers of a shared resource share the validation that is under way.
    if (slot.pendingLeases > 1) return;

    let returned = false;
    const end = (passed: boolean, error?: unknown): void => {
      const { pendingLeases } = slot;
      this.#pendingLeases -= pendingLeases;
      slot.pendingLeases = 0;
      slot.error = error;
      if (!passed || slot.retired !== undefined) inventory.retire(slot, 'invalid');
      // The caller of `check` acts on a result that comes synchronously.
      if (!returned) return;
      if (inventory.isSurplus(slot)) inventory.retire(slot, 'surplus');
      else this.serve(slot, pendingLeases);
      this.#reporter.onChange();
    };
    callHook(this.#settings, 'validate', validate, slot.resource, {
      onValue: end,
      onError: (error) => end(false, error),
    });
    returned = true;
  }

  #newLease(slot: Slot<R>, trace: Trace): Lease<R> {
    return new SlotLease(slot, this.#giveBack, trace && this.#watchForLeak(slot.resource, trace));
  }

  #watchForLeak(resource: R, error: Error): Deadline | undefined {
    const { chores, leakTimeout } = this.#settings;
    return chores.set(leakTimeout, () => this.#reporter.emit('leak', { resource, error }));
  }
}
