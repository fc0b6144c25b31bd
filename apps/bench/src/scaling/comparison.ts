import { adaptive, type ScalingPolicy } from '@weir/pool';
import { drawScenario, type Family, type Target } from './families.js';
import { fixed, gradient2, vegas } from './peers.js';
import type { PhaseResult, Scenario } from './scenario.js';
import { simulate } from './simulation.js';
import { runPools } from './virtual-pools.js';

/** No seed from here to 100,000 was used to tune the policy. */
export const FIRST_HELD_OUT_SEED = 91_000;

export const POLICIES: Record<string, ScalingPolicy> = {
  adaptive: adaptive(),
  Vegas: vegas,
  Gradient2: gradient2,
};

/** `time` is over that of the best fixed limit. */
export type Score = Record<keyof Target, number>;

export function isOnTarget(score: Partial<Score>, target: Target): boolean {
  return (Object.entries(target) as [keyof Target, number][]).every(([key, bound]) =>
    key === 'use' || key === 'poorest' ? score[key]! >= bound : score[key]! <= bound,
  );
}

/** Limits near those that would just fill the service in each phase. */
function likelyLimits({ phases, pools = 1 }: Scenario): number[] {
  const full = phases.map(({ slots, serviceTime, quota, cache, network = 0 }) => {
    if (quota) return (quota.rate * serviceTime) / 1000;
    const hits = cache ? (cache.time * cache.share) / (1 - cache.share) : 0;
    return (slots * (serviceTime + hits + network)) / serviceTime / pools;
  });
  const near = full.flatMap((limit) => [0.7, 1, 1.2].map((share) => Math.round(limit * share)));
  return [...new Set(near.map((limit) => Math.max(1, limit)))];
}

/** With hindsight: the one that is on target most often, and then has the most use for its delay. */
export function bestFixed(scenario: Scenario, { target, prelude = 0 }: Family): ScalingPolicy {
  const merit = (result: PhaseResult): number =>
    target.time
      ? -result.elapsed
      : Number(isOnTarget(result, target)) * 10 +
        (result.use * (1 - result.refused) ** 2) / result.latency;
  const tried = likelyLimits(scenario).map((limit) => {
    const results = simulate(fixed(limit), scenario).slice(prelude);
    return { limit, merit: results.reduce((sum, result) => sum + merit(result), 0) };
  });
  return fixed(tried.reduce((best, each) => (each.merit > best.merit ? each : best)).limit);
}

/** For each of `POLICIES` and then the best fixed limit, a score for each judged phase of each run. */
export async function compare(family: Family, seeds: number): Promise<Score[][]> {
  const columns: Score[][] = [];
  for (let seed = FIRST_HELD_OUT_SEED; seed < FIRST_HELD_OUT_SEED + seeds; seed++) {
    const scenario = drawScenario(family, seed);
    const runs: PhaseResult[][] = [];
    for (const policy of [...Object.values(POLICIES), bestFixed(scenario, family)]) {
      runs.push((await runPools(policy, scenario)).slice(family.prelude ?? 0));
    }
    const best = runs.at(-1)![0]!.elapsed;
    runs.forEach((results, column) => {
      (columns[column] ??= []).push(
        ...results.map((each) => ({ ...each, time: each.elapsed / best })),
      );
    });
  }
  return columns;
}
