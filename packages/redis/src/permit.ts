import type { LazySignal } from '@weir/core';
import { checkCost, type CheckedLimits, type Costs } from './limits.js';
import type { Cost, SharedPermit } from './types.js';

/** A grant, as whoever made it sees it. Each function is called at most once. */
export interface Grant {
  fence: number;
  lost: LazySignal;
  charge(actual: Costs): void;
  release(): Promise<void>;
}

/** Its functions are bound, so that a task can destructure it. */
export class Permit implements SharedPermit {
  readonly fence: number;
  readonly #grant: Grant;
  readonly #rates: CheckedLimits['rates'];
  #charged = false;
  #released: Promise<void> | undefined;

  constructor(grant: Grant, rates: CheckedLimits['rates']) {
    this.fence = grant.fence;
    this.#grant = grant;
    this.#rates = rates;
  }

  get signal(): AbortSignal {
    return this.#grant.lost.signal;
  }

  readonly charge = (cost: Cost): void => {
    const actual = checkCost(cost, this.#rates);
    if (this.#charged) return;
    this.#charged = true;
    this.#grant.charge(actual);
  };

  readonly release = (): Promise<void> => (this.#released ??= this.#grant.release());

  [Symbol.asyncDispose](): Promise<void> {
    return this.release();
  }
}
