import { adaptive } from '@weir/pool';
import { describe, expect, test } from 'vitest';
import { isOnTarget } from '../../../../apps/bench/src/scaling/comparison.js';
import { randomFrom } from '../../../../apps/bench/src/scaling/distributions.js';
import { drawScenario, FAMILIES } from '../../../../apps/bench/src/scaling/families.js';
import { fixed } from '../../../../apps/bench/src/scaling/peers.js';
import { simulate } from '../../../../apps/bench/src/scaling/simulation.js';
import { runPools } from '../../../../apps/bench/src/scaling/virtual-pools.js';

const mean = (results, key) =>
  results.reduce((sum, result) => sum + result[key], 0) / results.length;

test.each([
  'Fleet, started together',
  'Fleet, started one by one',
  'Quota, bucket',
  'Quota, fixed window',
  'Quota below one worker',
  'Queue behind a cache',
  'Shared CPU behind a network',
  'Throughput peaks, then falls',
  'Half of the calls turn to 404',
  'Just after an outage',
  'Job of a few hundred calls',
  'Job of a few thousand slow calls',
])('the mean of several services is on target: %s', (name) => {
  const { target } = FAMILIES[name];
  // A fleet takes many times longer to simulate.
  const seeds = target.poorest ? [1, 2, 3] : [1, 2, 3, 4, 5, 6];
  const results = seeds.map((seed) => {
    const scenario = drawScenario(FAMILIES[name], seed);
    const result = simulate(adaptive(), scenario).at(-1);
    const best = target.time && simulate(fixed(scenario.phases[0].slots), scenario)[0];
    return { ...result, time: result.elapsed / best?.elapsed };
  });
  const means = Object.fromEntries(Object.keys(target).map((key) => [key, mean(results, key)]));
  expect(isOnTarget(means, target), JSON.stringify(means)).toBe(true);
});

describe('in real pools', () => {
  const handler = { slots: Infinity, serviceTime: 60, refusalTime: 2 };

  test.each([
    [429, 3],
    [503, 5],
  ])('a job loses no task to a quota that answers %i, with %i retries', async (status, retry) => {
    const phases = [{ ...handler, quota: { kind: 'bucket', rate: 10, burst: 6, status } }];
    const [result] = await runPools(adaptive(), { phases, job: 300, retry, seed: 0 });
    expect(result.lost).toBe(0);
    expect(result.refused).toBeLessThan(45 / 345);
    expect(result.elapsed).toBeLessThan(40_000);
  });

  test('six pools share a queue', async () => {
    const phases = [{ slots: 30, serviceTime: 60, settle: 200 }];
    const [result] = await runPools(adaptive(), { phases, pools: 6, stagger: 8, seed: 0 });
    expect(result.use).toBeGreaterThan(0.9);
    expect(result.latency).toBeLessThan(2);
    expect(result.poorest).toBeGreaterThan(0.5);
  });
});

const steady = { slots: 20, serviceTime: 30, refusalTime: 1 };
const last = (phases, options = {}) => simulate(adaptive(), { phases, seed: 0, ...options }).at(-1);

test('pauses that delay whole batches of calls are not taken for a queue', () => {
  const results = [1, 2, 3].map((seed) => {
    const random = randomFrom(seed);
    let pause = 0;
    const phase = {
      slots: 1,
      serviceTime: 2,
      settle: 3000,
      measure: 3000,
      get network() {
        if (random() < 1 / 40) pause = -10 * Math.log(random());
        return 60 + pause;
      },
    };
    return last([phase], { seed });
  });
  expect(mean(results, 'use')).toBeGreaterThan(0.875);
});

test('a quota is followed down and up', () => {
  const phases = [100, 20, 100].map((rate) => {
    const quota = { kind: 'bucket', rate, burst: 10 };
    return { ...steady, quota, settle: 500, measure: 1000 };
  });
  for (const { use, refused } of simulate(adaptive(), { phases, seed: 0 })) {
    expect(use).toBeGreaterThan(0.9);
    expect(refused).toBeLessThan(0.05);
  }
});

test('a 429 for too many calls at once ends in a limit, and not in a pace', () => {
  const { use, refused } = last([{ ...steady, backlog: 0, refusalStatus: 429 }]);
  expect(use).toBeGreaterThan(0.9);
  expect(refused).toBeLessThan(0.05);
});

test('429s that come whatever the pace do not bring the pool to a stop', () => {
  const stray = { failureRate: 0.1, failureStatus: 429, failFast: true };
  expect(last([{ ...steady, ...stray, settle: 500, measure: 300 }]).use).toBeGreaterThan(0.7);
});

test('an outage of quick refusals is tried once a round trip, so few tasks are spent on it', () => {
  const down = { ...steady, failureRate: 1, failureStatus: 503, failFast: true };
  expect(last([steady, down]).lost).toBeLessThan(300);
});

test('a limit that is not in use, with no queue in sight, never dips below the demand', () => {
  const demand = { tasks: 10, every: 3 };
  const { lowestLimit } = last([{ ...steady, slots: 100, demand, measure: 500 }]);
  expect(lowestLimit).toBeGreaterThanOrEqual(10);
});
