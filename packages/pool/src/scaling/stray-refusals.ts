/** Falls of the quota in a row before it is doubted. */
const FALLS = 5;
/** The share refused times the factor of the fall, at which it is given up. */
const EVIDENCE = 1;
/** The most refusals that may be excused at once. */
const MOST_CREDIT = 10;

/**
 * Notices refusals that come whatever the pace, which would otherwise slow it without end. A real
 * quota measures the same each time. One that keeps falling with the pace is not a quota.
 */
export class StrayRefusals {
  #falls = 0;
  /** The quota before it began to fall, and the calls since then. */
  #before = 0;
  #refusals = 0;
  #admitted = 0;
  /** The refusals that each answer excuses, and those saved up. */
  #allowance = 0;
  #credit = 0;

  admit(): void {
    if (this.#allowance > 0) this.#credit = Math.min(this.#credit + this.#allowance, MOST_CREDIT);
  }

  /** Whether to overlook a refusal. Once they outrun their allowance, none is. */
  excuse(): boolean {
    if (--this.#credit >= 0) return true;
    this.#allowance = this.#credit = 0;
    return false;
  }

  /** Takes each measurement of the quota. Returns the one to go back to, if it was false. */
  review(quota: number, lastQuota: number, refusals: number, admitted: number): number | undefined {
    this.#falls = quota < lastQuota ? this.#falls + 1 : Math.max(0, this.#falls - 2);
    if (this.#falls <= 1) {
      this.#before = quota;
      this.#refusals = this.#admitted = 0;
      return undefined;
    }
    const share = (this.#refusals += refusals) / (this.#admitted += admitted);
    // Clients that share a real quota see a low share too, so that must bring a deeper fall.
    if (this.#falls < FALLS || (share * this.#before) / quota < EVIDENCE) return undefined;
    this.#falls = 0;
    this.#allowance = Math.min(2 * share, 1);
    this.#credit = MOST_CREDIT;
    return this.#before;
  }
}
