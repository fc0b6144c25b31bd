import { adaptive } from '@weir/pool';
import { describe, expect, test } from 'vitest';
import { changes } from '../../../../apps/bench/src/scaling/scenarios.js';
import { simulate } from '../../../../apps/bench/src/scaling/simulation.js';

const run = (phases, seeds = 2, options = {}) =>
  Array.from({ length: seeds }, (_, seed) => simulate(adaptive(), { phases, seed, ...options }));
const mean = (results, key) =>
  results.reduce((sum, result) => sum + result[key], 0) / results.length;

function expectEach(results, { use = 0.9, latency = 1.5, refused = 0.05 } = {}) {
  for (const result of results.flat()) {
    expect(result.use).toBeGreaterThanOrEqual(use);
    expect(result.latency).toBeLessThanOrEqual(latency);
    expect(result.refused).toBeLessThanOrEqual(refused);
  }
}

describe('through a cold start, a fall, a rise and a slowdown', () => {
  test('it averages over 96% use at under 1.15 times the latency', () => {
    const results = run(changes(10), 4);
    expectEach(results);
    expect(mean(results.flat(), 'use')).toBeGreaterThan(0.96);
    expect(mean(results.flat(), 'latency')).toBeLessThan(1.15);
  });

  test.each([1, 2, 4, 43])('it follows a service that falls to %i slots', (slots) => {
    expectEach(run(changes(slots), 1));
  });

  test.each([1, 5000])('it follows a service that takes %i ms', (serviceTime) => {
    expectEach(run(changes(5, { serviceTime }), 1));
  });

  test.each(['constant', 'exponential', 'lognormal', 'pareto', 'bimodal'])(
    'it follows %s service times',
    (distribution) => expectEach(run(changes(10, { distribution }), 1)),
  );

  test.each([
    [1, 0],
    [10, 0],
    [10, 3],
  ])('few calls are refused by %i slots that answer in %i ms', (slots, refusalTime) => {
    expectEach(run(changes(slots, { backlog: 0, refusalTime }), 1), { use: 0.85 });
  });

  test.each(['uniform', 'exponential'])('it stays out of a bounded queue (%s)', (distribution) => {
    expectEach(run(changes(15, { backlog: 20, distribution }), 1));
  });

  test.each([true, false])('unrelated failures cost no capacity (at once: %s)', (failFast) => {
    expectEach(run(changes(10, { failureRate: 0.05, failFast }), 1));
  });
});

const steady = { slots: 20, serviceTime: 30 };

test('a fall is found wherever in a batch it comes', () => {
  for (let settle = 20; settle < 32; settle++) {
    const phases = [
      { ...steady, slots: 21, settle, measure: 1 },
      { ...steady, slots: 7, measure: 40 },
    ];
    expectEach([simulate(adaptive(), { phases, seed: settle })[1]]);
  }
});

test('the limit does not drift upward over a long run', () => {
  const [[result]] = run([{ ...steady, slots: 10, settle: 3000, measure: 500 }], 1);
  expectEach([result], { latency: 1.2 });
  expect(result.highestLimit).toBeLessThan(20);
});

test.each([
  [1, 4],
  [5, 10],
])('%i tasks at a time never raise the limit past %i', (tasks, most) => {
  const demand = { tasks, every: 2 };
  const [[result]] = run([{ ...steady, demand, settle: 0, measure: 1000 }], 1);
  expect(result.highestLimit).toBeLessThanOrEqual(most);
});

test('a quiet spell neither raises the limit nor loses it', () => {
  const quiet = { ...steady, demand: { tasks: 3, every: 2 }, measure: 500 };
  const [[busy, idle, back]] = run([steady, quiet, { ...steady, settle: 2, measure: 20 }], 1);
  expect(idle.highestLimit).toBeLessThanOrEqual(busy.highestLimit);
  expectEach([back]);
});

test('bursts are enough to find the capacity', () => {
  const [[result]] = run([{ ...steady, demand: { tasks: 150, every: 20 }, settle: 200 }], 1);
  expect(result.lowestLimit).toBeGreaterThanOrEqual(15);
  expect(result.highestLimit).toBeLessThanOrEqual(30);
});

test('an outage takes the limit to the minimum, and it recovers', () => {
  const [[, down, after]] = run([steady, { ...steady, failureRate: 1 }, steady], 1);
  expect(down.highestLimit).toBe(1);
  expectEach([after]);
});

test('a fall that makes every call time out is survived', () => {
  expectEach(run([{ ...steady, slots: 60 }, steady], 2, { runTimeout: 75 }));
});

test('it stays near maxWorkers when the service could take more', () => {
  const [[result]] = run([{ ...steady, slots: 1000 }], 1, { maxWorkers: 16 });
  expect(result.use * 1000).toBeGreaterThan(15);
});

test.each([
  [8, 20],
  [32, 60],
  [32, 20],
])('with a minimum of %i it settles well on %i slots', (min, slots) => {
  const policy = (bounds) => adaptive()({ ...bounds, min });
  const results = simulate(policy, { phases: [{ ...steady, slots }], seed: 0 });
  expectEach(results, { latency: 1.25 * Math.max(1, min / slots) });
});

test('it works when `running` leaves out the finished attempt', () => {
  const policy = (bounds) => {
    const { initial, onSample } = adaptive()(bounds);
    return { initial, onSample: (sample) => onSample({ ...sample, running: sample.running - 1 }) };
  };
  expectEach(simulate(policy, { phases: changes(4), seed: 0 }));
  expectEach(simulate(policy, { phases: changes(4, { backlog: 0 }), seed: 0 }), { use: 0.75 });
});

test('a start far above the capacity comes down', () => {
  expectEach(
    simulate(adaptive({ initial: 100 }), { phases: [{ ...steady, settle: 200 }], seed: 0 }),
  );
});

test('it answers with a whole number inside its live bounds, whatever the durations', () => {
  const bounds = { min: 1, max: Infinity };
  const scaler = adaptive()(bounds);
  const wrong = [];
  let limit = scaler.initial;
  for (let index = 0; index < 12_000; index++) {
    if (index === 1000) Object.assign(bounds, { min: 3, max: 9 });
    const duration = [0, 1e-9, 1e12, 5][Math.floor(index / 300) % 4];
    limit = scaler.onSample({ duration, outcome: 'success', running: limit, limit });
    if (!Number.isInteger(limit) || limit < bounds.min || limit > bounds.max) wrong.push(limit);
  }
  expect(wrong).toEqual([]);
});
