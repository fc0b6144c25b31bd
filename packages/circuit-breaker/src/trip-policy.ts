import { checkInteger, invalid } from '@weir/core';

declare const opaque: unique symbol;

/** Decides when a breaker opens. It holds no counts, so one value can serve many breakers. */
export interface TripPolicy {
  readonly [opaque]: true;
}

/** Takes each result of one closed period, and says whether the breaker should now open. */
export type Judge = (failed: boolean) => boolean;

/** What a `TripPolicy` is inside. */
export interface TripRules {
  /** A call that takes longer than this has failed. */
  readonly slowAfter: number;
  newJudge(): Judge;
}

export function toPolicy(rules: TripRules): TripPolicy {
  return rules as unknown as TripPolicy;
}

export function toRules(policy: unknown): TripRules {
  // By shape, because the policy may come from another copy of this package.
  const rules = policy as Partial<TripRules> | null;
  if (typeof rules?.newJudge === 'function') return rules as TripRules;
  throw invalid('trip', 'a policy made by consecutive() or failureRate()', policy);
}

/** Opens after this many failures with no success between them. */
export function consecutive(failures: number): TripPolicy {
  checkInteger('failures', failures, 1);
  return toPolicy({
    slowAfter: Infinity,
    newJudge() {
      let streak = 0;
      return (failed) => (streak = failed ? streak + 1 : 0) >= failures;
    },
  });
}
