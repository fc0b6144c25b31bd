import type { ScalingPolicy } from '@weir/pool';

export const fixed =
  (initial: number): ScalingPolicy =>
  () => ({ initial });

/** About one round trip of attempts. */
interface Round {
  /** The mean duration of those that succeeded. */
  latency: number;
  /** Whether any did not. */
  dropped: boolean;
}

/**
 * Both peers start at 20, and leave alone a limit that is less than half in use. They are given
 * the mean of each round, because on scattered durations single samples would mislead them.
 */
function eachRound(makeRule: () => (limit: number, round: Round) => number): ScalingPolicy {
  return (bounds) => {
    const rule = makeRule();
    let limit = 20;
    let [attempts, successes, time, peak] = [0, 0, 0, 0];
    return {
      initial: limit,
      onSample({ duration, outcome, running }) {
        if (outcome === 'success') [successes, time] = [successes + 1, time + duration];
        peak = Math.max(peak, running);
        if (++attempts < Math.max(limit, 10)) return limit;
        const round = { latency: time / successes, dropped: successes < attempts };
        if (round.dropped || 2 * peak >= limit) limit = rule(limit, round);
        [attempts, successes, time, peak] = [0, 0, 0, 0];
        return (limit = Math.max(bounds.min, Math.min(limit, bounds.max)));
      },
    };
  };
}

/**
 * TCP Vegas, as Netflix's concurrency-limits describes it for services. It reckons its own queue
 * from the least latency seen, which it forgets every 30 rounds, and keeps that queue between 3 and
 * 6 times the logarithm of the limit.
 */
export const vegas = eachRound(() => {
  let [least, rounds] = [Infinity, 0];
  return (limit, { latency, dropped }) => {
    const step = Math.max(1, Math.floor(Math.log10(limit)));
    if (++rounds % 30 === 0) least = Infinity;
    if (latency < least) least = latency;
    const queue = Math.ceil(limit * (1 - least / latency));
    if (dropped || queue > 6 * step) return limit - step;
    if (queue <= step) return limit + 6 * step;
    return queue < 3 * step ? limit + step : limit;
  };
});

/**
 * Gradient2, from the same library. It adds 4 each round, and shrinks by up to half when latency is
 * over 1.5 times its average of 600 rounds. A fifth of each change is applied. It ignores failures.
 */
export const gradient2 = eachRound(() => {
  let [usual, rounds] = [0, 0];
  return (limit, { latency }) => {
    if (Number.isNaN(latency)) return limit;
    usual += (latency - usual) * (++rounds <= 10 ? 1 / rounds : 2 / 601);
    if (usual > 2 * latency) usual *= 0.95;
    const gradient = Math.max(0.5, Math.min(1, (1.5 * usual) / latency));
    return 0.8 * limit + 0.2 * (gradient * limit + 4);
  };
});
