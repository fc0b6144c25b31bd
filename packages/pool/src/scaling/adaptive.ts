import { checkFunction, checkInteger, checkNumber, now, optional } from '@weir/core';
import { retryAfterOf } from '@weir/retry';
import { FailureCeiling } from './failure-ceiling.js';
import { KneeSearch } from './knee-search.js';
import { checkPolicyOptions } from './options.js';
import { Pacer } from './pacer.js';
import type { Scaler, ScalingPolicy, ScalingSample } from './policy.js';
import { type Verdict, verdictOn } from './verdict.js';

export interface AdaptiveOptions {
  /** The limit that the search starts from. Default: 4. */
  initial?: number | undefined;
  /** The fewest starts a second that refusals may slow the pool to. Default: 0. */
  minPace?: number | undefined;
  /**
   * Whether what a task threw may mean too much load. A timeout always may. Default: anything but
   * a 4xx that is not throttling, and an error whose `retryable` is `false`.
   */
  isOverload?: ((error: unknown) => boolean) | undefined;
}

/** The fewest calls a second that look for the end of an outage. */
const SLOWEST_OUTAGE_PACE = 1;
/** After so many crowded runs of refusals, what they limit is taken to be concurrency. */
const CROWDED_RUNS = 3;

/**
 * Finds the concurrency and the rate that whatever the tasks call can take, from their latency and
 * failures, and follows both as they change. It needs no tuning.
 */
export function adaptive(options: AdaptiveOptions = {}): ScalingPolicy {
  checkPolicyOptions('adaptive', options, ['initial', 'minPace', 'isOverload']);
  const initial = optional(checkInteger, 'initial', options.initial, 1) ?? 4;
  const minPace = optional(checkNumber, 'minPace', options.minPace, 0) ?? 0;
  const isOverload = optional(checkFunction, 'isOverload', options.isOverload);
  return (bounds) => new Adaptive(bounds, initial, minPace, isOverload);
}

/** Hands each sample to the part that can use it, and takes the lower of their limits. */
class Adaptive implements Scaler {
  readonly initial: number;
  pace = Infinity;
  reason = 'start';
  readonly #bounds: { min: number; max: number };
  readonly #minPace: number;
  readonly #isOverload: AdaptiveOptions['isOverload'];
  readonly #search: KneeSearch;
  #ceiling = new FailureCeiling();
  #pacer = new Pacer();
  /** What this service's refusals have turned out to mean, whatever their status. */
  #refusalsMean: 'quota' | 'busy' | undefined;
  #searchTime = 0;

  constructor(
    bounds: { min: number; max: number },
    initial: number,
    minPace: number,
    isOverload: AdaptiveOptions['isOverload'],
  ) {
    this.#bounds = bounds;
    this.#minPace = minPace;
    this.#isOverload = isOverload;
    this.initial = this.#clamp(initial);
    this.#search = new KneeSearch(this.initial, bounds);
  }

  readonly onSample = (sample: ScalingSample): number => {
    // A sample that was not made by a pool has no time, and its duration may be in any unit. The
    // search then keeps time by Little's law: `running` attempts end in each `duration`.
    const { time } = sample;
    this.#searchTime = time ?? this.#searchTime + sample.duration / (sample.running || 1);
    const verdict = this.#judge(sample);
    const search = this.#search;
    const ceiling = this.#ceiling;
    const pacer = this.#pacer;
    if (verdict === 'quota') pacer.refuse(sample, time ?? now(), retryAfterOf(sample.error));
    else ceiling.record(sample, verdict, this.#bounds.min, search.climbing);
    if (verdict === 'answer') {
      pacer.admit(sample, time ?? now());
      search.paced = pacer.pace < Infinity;
      search.record(sample, this.#searchTime);
    }

    const limit = this.#clamp(Math.min(search.limit, ceiling.value));
    // Quick refusals would otherwise spend every task's retries while the service is away.
    const away = verdict === 'busy' && ceiling.reason === 'outage';
    const wanted = away ? Math.max(1000 / search.roundTrip, SLOWEST_OUTAGE_PACE) : pacer.pace;
    const pace = Math.max(wanted, this.#minPace);
    if (pace !== this.pace && (away || pace < Infinity)) this.reason = away ? 'outage' : 'quota';
    else if (limit !== sample.limit || pace !== this.pace) {
      this.reason = ceiling.value < search.limit ? ceiling.reason : search.reason;
    }
    this.pace = pace;
    return limit;
  };

  #judge({ outcome, error }: ScalingSample): Verdict {
    if (outcome !== 'failure') return outcome === 'success' ? 'answer' : 'failure';
    const verdict = verdictOn(error, this.#isOverload);
    return verdict === 'quota' || verdict === 'busy' ? this.#meaningOf(verdict) : verdict;
  }

  /** Services send 503 for quotas and 429 for crowds too. When one remedy fails, tries the other. */
  #meaningOf(refusal: 'quota' | 'busy'): 'quota' | 'busy' {
    const { reason, outages } = this.#ceiling;
    if (this.#refusalsMean === 'quota' && this.#pacer.pace === Infinity) {
      this.#refusalsMean = undefined;
    }
    if (outages > 1 || (reason === 'outage' && refusal === 'quota')) {
      this.#refusalsMean = 'quota';
      this.#ceiling = new FailureCeiling();
    } else if (this.#pacer.crowdedRuns >= CROWDED_RUNS) {
      this.#refusalsMean = 'busy';
      this.#pacer = new Pacer();
    }
    return this.#refusalsMean ?? refusal;
  }

  #clamp(limit: number): number {
    return Math.max(this.#bounds.min, Math.min(limit, this.#bounds.max));
  }
}
