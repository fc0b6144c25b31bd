import { type Deadline, now } from '@weir/core';
import type { DestroyReason } from './events.js';

/** The pool's record of one open resource. Resources may be equal, so this is their identity. */
export class Slot<R> {
  readonly resource: R;
  readonly createdAt = now();
  leases = 0;
  /** Leases that it will give if the validation under way passes. */
  pendingLeases = 0;
  uses = 0;
  /** Once set it takes no new lease, and is destroyed after its last. */
  retired: DestroyReason | undefined = undefined;
  /** What its last validation threw. */
  error: unknown = undefined;
  expiry: Deadline | undefined = undefined;

  // Only the shelf writes the rest.
  shelved = false;
  idle = false;
  idleSince = 0;
  lastTurn = 0;
  older: Slot<R> | undefined = undefined;
  newer: Slot<R> | undefined = undefined;

  constructor(resource: R) {
    this.resource = resource;
  }

  get load(): number {
    return this.leases + this.pendingLeases;
  }

  /** By the clock: a busy event loop delays the timer, but must not lengthen the lifetime. */
  get hasExpired(): boolean {
    return this.expiry !== undefined && this.expiry.key <= now();
  }
}
