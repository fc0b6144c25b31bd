import type { Deadline } from '@weir/core';
import type { Slot } from './slot.js';

/** A borrowed resource. Only the first call of `release` or `destroy` counts. */
export interface Lease<R> extends Disposable {
  readonly resource: R;
  /** Gives the resource back for reuse. */
  release(): void;
  /** Gives the resource back as broken. A shared one is destroyed after its last lease. */
  destroy(): void;
}

export type GiveBack<R> = (slot: Slot<R>, broken: boolean, leakWatch: Deadline | undefined) => void;

export class SlotLease<R> implements Lease<R> {
  readonly resource: R;
  readonly #giveBack: GiveBack<R>;
  readonly #leakWatch: Deadline | undefined;
  #slot: Slot<R> | undefined;

  constructor(slot: Slot<R>, giveBack: GiveBack<R>, leakWatch: Deadline | undefined) {
    this.resource = slot.resource;
    this.#slot = slot;
    this.#giveBack = giveBack;
    this.#leakWatch = leakWatch;
  }

  release(): void {
    this.#end(false);
  }

  destroy(): void {
    this.#end(true);
  }

  [Symbol.dispose](): void {
    this.release();
  }

  #end(broken: boolean): void {
    const slot = this.#slot;
    this.#slot = undefined;
    if (slot) this.#giveBack(slot, broken, this.#leakWatch);
  }
}

/** Where a lease was asked for, if leaks are being detected. */
export type Trace = Error | undefined;

/** The error for a `'leak'` event, made while the acquiring line is still on the stack. */
export function traceLease<M extends string>(
  leakTimeout: number,
  pool: Record<M, object>,
  method: M,
): Trace {
  if (leakTimeout === Infinity) return undefined;
  const error = new Error(`A lease acquired here was not returned within ${leakTimeout} ms`);
  // Drops the frames from `method` inwards, where the engine can.
  Error.captureStackTrace?.(error, pool[method] as () => void);
  return error;
}
