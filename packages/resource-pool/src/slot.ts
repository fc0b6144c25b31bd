import { type Deadline, now } from '@weir/core';
import type { DestroyReason } from './events.js';

/** The pool's record of one open resource. Resources may be equal, so this is their identity. */
export interface Slot<R> {
  readonly resource: R;
  readonly createdAt: number;
  leases: number;
  /** Leases that it will give if the validation under way passes. */
  claims: number;
  uses: number;
  /** Once set it takes no new lease, and is destroyed after its last. */
  retired: DestroyReason | undefined;
  /** What its last validation threw. */
  error: unknown;
  expiry: Deadline | undefined;

  // The rest belongs to the shelf.
  shelved: boolean;
  idle: boolean;
  idleSince: number;
  lastTurn: number;
  older: Slot<R> | undefined;
  newer: Slot<R> | undefined;
}

export function newSlot<R>(resource: R): Slot<R> {
  return {
    resource,
    createdAt: now(),
    leases: 0,
    claims: 0,
    uses: 0,
    retired: undefined,
    error: undefined,
    expiry: undefined,
    shelved: false,
    idle: false,
    idleSince: 0,
    lastTurn: 0,
    older: undefined,
    newer: undefined,
  };
}

/** By the clock: a busy event loop delays the timer, but must not lengthen the lifetime. */
export function hasExpired({ expiry }: Slot<unknown>): boolean {
  return expiry !== undefined && expiry.key <= now();
}

export function loadOf(slot: Slot<unknown>): number {
  return slot.leases + slot.claims;
}
