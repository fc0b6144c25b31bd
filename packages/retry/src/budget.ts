import { checkFinite, checkKeys, checkNumber, now } from '@weir/core';

export interface RetryBudgetOptions {
  /** The retries that each call earns. Default: 0.1. */
  ratio?: number | undefined;
  /** Retries a second that need no earning, so that a quiet client can retry too. Default: 10. */
  minPerSecond?: number | undefined;
}

/** Earnings expire, or a long healthy spell would pay for a storm when it ends. */
const SECONDS_KEPT = 10;
/** Ten times 0.1 falls just short of 1. */
const ROUNDING = 1e-9;

/**
 * Limits the retries of many calls to a share of those calls, so that retrying cannot multiply the
 * load on a service that is already failing. It holds no timer.
 */
export class RetryBudget {
  readonly #ratio: number;
  readonly #minPerSecond: number;
  /** Unspent earnings for each of the last seconds, oldest first. */
  readonly #earned = new Array<number>(SECONDS_KEPT).fill(0);
  /** What is left of `minPerSecond`. */
  #reserve: number;
  #updatedAt = now();

  constructor(options: RetryBudgetOptions = {}) {
    checkKeys('RetryBudget', options, ['ratio', 'minPerSecond']);
    const { ratio = 0.1, minPerSecond = 10 } = options;
    this.#ratio = checkFinite('ratio', checkNumber('ratio', ratio, 0));
    this.#minPerSecond = checkFinite('minPerSecond', checkNumber('minPerSecond', minPerSecond, 0));
    this.#reserve = minPerSecond > 0 ? Math.max(1, minPerSecond) : 0;
  }

  /** How many retries would be allowed now. */
  get available(): number {
    this.#catchUp();
    return Math.floor(this.#earned.reduce((sum, part) => sum + part, this.#reserve + ROUNDING));
  }

  /** Credits one call. `retry` does this itself. */
  deposit(): void {
    this.#catchUp();
    this.#earned[SECONDS_KEPT - 1]! += this.#ratio;
  }

  /** Pays for one retry, or returns false and takes nothing. `retry` does this itself. */
  tryWithdraw(): boolean {
    if (this.available < 1) return false;
    // The reserve goes first because it refills only once spent; then what will expire soonest.
    let owed = 1 - Math.min(1, this.#reserve);
    this.#reserve = Math.max(0, this.#reserve - 1);
    for (let second = 0; second < SECONDS_KEPT && owed > 0; second++) {
      const paid = Math.min(owed, this.#earned[second]!);
      this.#earned[second]! -= paid;
      owed -= paid;
    }
    return true;
  }

  #catchUp(): void {
    const time = now();
    const before = this.#updatedAt;
    this.#updatedAt = time;

    // The reserve has room for a whole retry even when the rate is below one a second.
    const refill = ((time - before) / 1000) * this.#minPerSecond;
    this.#reserve = Math.min(this.#reserve + refill, Math.max(1, this.#minPerSecond));

    const seconds = Math.min(Math.floor(time / 1000) - Math.floor(before / 1000), SECONDS_KEPT);
    if (seconds > 0) this.#earned.copyWithin(0, seconds).fill(0, SECONDS_KEPT - seconds);
  }
}
