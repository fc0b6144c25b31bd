import { adaptive, aimd, doubling, forEach, Pool, stepwise } from '@weir/pool';
import { beforeEach, expect, test, vi } from 'vitest';
import { randomFrom } from '../../../../apps/bench/src/scaling/distributions.js';
import { timerClock } from '../../../../apps/bench/src/scaling/loopback.js';
import { changes } from '../../../../apps/bench/src/scaling/scenarios.js';
import { Service } from '../../../../apps/bench/src/scaling/service.js';
import { advance, useFakeTime } from '../../../../test/support/index.js';

useFakeTime();
// The time of day decides when `adaptive` dips.
beforeEach(() => void vi.setSystemTime(0));

/** A pool that is kept busy with calls to a service, until `stop`. */
function drive(scaling, conditions, feed = 'submit') {
  const service = new Service(conditions, timerClock, randomFrom(1));
  const pool = new Pool({ maxWorkers: 500, queueSize: 10, scaling, onError() {} });
  const call = () =>
    new Promise((resolve, reject) =>
      service.call((reply) => (reply === 'served' ? resolve() : reject(new Error(reply)))),
    );
  let stopped = false;
  function* demand() {
    while (!stopped) yield call;
  }
  const submitAll = async () => {
    for (const task of demand()) await pool.submit(task);
  };
  const feeding = feed === 'submit' ? submitAll() : forEach(demand(), call, { pool });
  const stop = async () => {
    stopped = true;
    await advance(2000);
    await feeding;
  };
  return { pool, service, stop };
}

async function measure(service, phase) {
  service.change(phase);
  await advance(100 * phase.serviceTime);
  service.read();
  await advance(40 * phase.serviceTime);
  return service.read();
}

test('adaptive follows each change', async () => {
  const phases = changes(2);
  const { service, stop } = drive(adaptive(), phases[0], 'forEach');
  for (const phase of phases) {
    const { use, latency } = await measure(service, phase);
    expect(use).toBeGreaterThan(0.9);
    expect(latency).toBeLessThan(1.5);
  }
  await stop();
});

test.each(Object.entries({ adaptive, aimd }))('%s is seldom refused', async (_, policy) => {
  const phase = { slots: 20, serviceTime: 30, backlog: 0, refusalTime: 1 };
  const { service, stop } = drive(policy(), phase);
  const { use, refused } = await measure(service, phase);
  expect(use).toBeGreaterThan(0.75);
  expect(refused).toBeLessThan(0.05);
  await stop();
});

test.each([
  ['stepwise', 'submit', stepwise, 5],
  ['stepwise', 'forEach', stepwise, 5],
  ['doubling', 'submit', doubling, 16],
  ['doubling', 'forEach', doubling, 16],
])('%s grows when fed by %s, and shrinks when idle', async (_, feed, policy, limit) => {
  const { pool, stop } = drive(policy({ interval: 100 }), { slots: 100, serviceTime: 30 }, feed);
  await advance(450);
  expect(pool.limit).toBe(limit);
  await stop();
  expect(pool.limit).toBe(1);
});

test('adaptive uses the room when maxWorkers is raised', async () => {
  const phase = { slots: 10, serviceTime: 30 };
  const { pool, service, stop } = drive(adaptive(), phase);
  pool.maxWorkers = 5;
  expect((await measure(service, phase)).use).toBeLessThanOrEqual(0.501);
  pool.maxWorkers = 100;
  expect((await measure(service, phase)).use).toBeGreaterThan(0.9);
  await stop();
});
