/** Takes back part or all of the weight of one start. */
export type Refund = (weight: number, time: number) => void;

/** One rule for when starts are allowed. It keeps no timer and knows nothing of waiters. */
export interface Allowance {
  /** How many starts of weight 1 are allowed at `time`, one after another. */
  available(time: number): number;
  /** When to ask again for a start of this weight. If that is not after `time`, it is allowed. */
  blockedUntil(weight: number, time: number): number;
  /** Counts an allowed start that a perfect timer would have made at `meantFor`. */
  add(weight: number, time: number, meantFor: number): void;
  /** The way to refund the start that was just added. Made on request, as most are never refunded. */
  refundForLast(): Refund;
  /** Counts weight that has been used, allowed or not. */
  addDebt(weight: number, time: number): void;
  setLimit(limit: number, time: number): void;
  /** True if nothing that was counted still has an effect. */
  isClear(time: number): boolean;
}
