import { readFileSync } from 'node:fs';
import { AggregationTemporality } from '@opentelemetry/sdk-metrics';
import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { instrument } from '@weir/otel';
import { Pool } from '@weir/pool';
import { ResourcePool } from '@weir/resource-pool';
import { KeyedSemaphore, Mutex, Semaphore } from '@weir/semaphore';
import { expect, test, vi } from 'vitest';
import { advance, track, useFakeTime } from '../../../test/support/index.js';
import { failing, lasting, never, newTelemetry } from './support.js';

useFakeTime();

test("a pool's levels and totals are its stats", async () => {
  const t = newTelemetry();
  const pool = new Pool({ name: 'p', maxWorkers: 2, queueSize: 3 });
  await pool.run(() => {});
  t.watch(pool);
  await expect(pool.run(failing)).rejects.toThrow();
  track(pool.run(failing, { retry: { backoff: 1000 } }));
  await advance(1);
  const tasks = [1, 2, 3, 4, 5].map(() => pool.trySubmit(never));
  await advance(1);
  tasks[0].cancel();
  expect(pool.trySubmit(never)).toBeUndefined();
  track(pool.run(never));
  expect(await t.read()).toMatchObject({
    'weir.pool.worker.count p idle': 0,
    'weir.pool.worker.count p used': 2,
    'weir.pool.worker.limit p': 2,
    'weir.pool.task.count p blocked': 1,
    'weir.pool.task.count p queued': 3,
    'weir.pool.task.count p running': 1,
    'weir.pool.task.count p retrying': 1,
    'weir.pool.task.submitted p': 8,
    'weir.pool.task.rejected p': 1,
    'weir.pool.task.finished p succeeded': 1,
    'weir.pool.task.finished p failed': 1,
    'weir.pool.task.finished p cancelled': 1,
    'weir.pool.attempt.retried p': 1,
    'weir.pool.attempt.stopping p': 1,
  });
  await advance(30_000);
  expect(await t.read()).toMatchObject({
    'weir.pool.attempt.stopping p': 0,
    'weir.pool.attempt.abandoned p': 1,
  });
});

/** The last words of the points of one metric that are 1. */
const raised = async (t, metric) =>
  Object.entries(await t.read())
    .filter(([key, value]) => key.startsWith(`${metric} `) && value === 1)
    .map(([key]) => key.split(' ').at(-1));

test('what holds the queue is flagged while it does, and no key becomes a label', async () => {
  const t = newTelemetry();
  const pool = new Pool({ name: 'p', perKey: () => ({ maxWorkers: 1 }) });
  t.watch(pool);
  for (const key of ['tenant', 'tenant', 'tenant-2']) pool.run(lasting(10), { key });
  await advance(1);
  expect(await raised(t, 'weir.pool.held')).toEqual(['key']);
  expect(await t.read()).toMatchObject({ 'weir.pool.key.count p': 2 });
  pool.pause();
  expect(await raised(t, 'weir.pool.held')).toEqual(['paused']);
  pool.resume();
  await advance(100);
  expect(await raised(t, 'weir.pool.held')).toEqual([]);
  expect(JSON.stringify([await t.read(), t.spans().map((span) => span.attributes)])).not.toContain(
    'tenant',
  );
});

test("a policy's limit, pace and last reason show, and its reasons make few labels", async () => {
  const t = newTelemetry();
  let decision;
  const scaler = { initial: 8, onSample: () => Object.assign(scaler, decision).limit };
  const pool = new Pool({ name: 'p', maxWorkers: 100, scaling: () => scaler });
  t.watch(pool);
  const decide = (next) => ((decision = next), pool.run(() => {}), advance(1000));
  await decide({ limit: 4, pace: 2.5, reason: 'quota' });
  expect(await t.read()).toMatchObject({
    'weir.pool.worker.limit p': 4,
    'weir.pool.scaling.pace p': 2.5,
  });
  expect(await raised(t, 'weir.pool.scaling.status')).toEqual(['quota']);
  await decide({ limit: 5, pace: Infinity, reason: 'probe' });
  expect(await t.read()).toMatchObject({ 'weir.pool.scaling.pace p': 0 });
  expect(await raised(t, 'weir.pool.scaling.status')).toEqual(['probe']);
  for (let limit = 10; limit < 60; limit++) await decide({ limit, reason: `now ${limit}` });
  expect(await raised(t, 'weir.pool.scaling.status')).toEqual(['_OTHER']);
  expect(Object.keys(await t.read()).filter((key) => key.includes('.status'))).toHaveLength(21);
});

test('waits and runs are in seconds, and a backoff is not a wait', async () => {
  const t = newTelemetry();
  const pool = new Pool({ name: 'p', maxWorkers: 1 });
  t.watch(pool);
  pool.run(({ attempt }) => (attempt === 1 ? lasting(250)().then(failing) : undefined), {
    retry: { backoff: 500 },
  });
  pool.run(lasting(2000));
  await advance(5000);
  // The second task waits 0.25 s; the retry is due at 0.75 s, and starts at 2.25 s.
  expect(await t.read()).toMatchObject({
    'weir.pool.wait.duration p': { count: 3, sum: 1.75 },
    'weir.pool.run.duration p failed RangeError': { count: 1, sum: 0.25 },
    'weir.pool.run.duration p succeeded': { count: 2, sum: 2 },
  });
});

test("a breaker's state follows the clock, and its calls are counted", async () => {
  const t = newTelemetry();
  const breaker = new CircuitBreaker({ trip: consecutive(2), cooldown: 100 });
  t.watch(breaker, 'b');
  await breaker.run(() => {});
  for (let n = 0; n < 5; n++) await expect(breaker.run(failing)).rejects.toThrow();
  expect(await t.read()).toEqual({
    'weir.circuit_breaker.status b closed': 0,
    'weir.circuit_breaker.status b open': 1,
    'weir.circuit_breaker.status b half-open': 0,
    'weir.circuit_breaker.calls b succeeded': 1,
    'weir.circuit_breaker.calls b failed': 2,
    'weir.circuit_breaker.calls b ignored': 0,
    'weir.circuit_breaker.calls b rejected': 3,
    'weir.circuit_breaker.openings b': 1,
  });
  await advance(100);
  expect(await t.read()).toMatchObject({
    'weir.circuit_breaker.status b open': 0,
    'weir.circuit_breaker.status b half-open': 1,
  });
});

test("a resource pool's resources, leases and leaks are counted", async () => {
  const t = newTelemetry();
  let made = 0;
  const create = () => (++made > 3 ? never() : {});
  const pool = new ResourcePool({ create, max: 5, leakTimeout: 50 });
  t.watch(pool, 'r');
  const [first] = await Promise.all([pool.acquire(), pool.acquire(), pool.acquire()]);
  first.destroy();
  track(pool.acquire());
  await advance(60);
  expect(await t.read()).toEqual({
    'weir.resource_pool.resource.count r idle': 0,
    'weir.resource_pool.resource.count r used': 2,
    'weir.resource_pool.resource.count r pending': 1,
    'weir.resource_pool.resource.limit r': 5,
    'weir.resource_pool.resource.created r': 3,
    'weir.resource_pool.resource.destroyed r': 1,
    'weir.resource_pool.lease.count r': 2,
    'weir.resource_pool.lease.leaked r': 2,
    'weir.resource_pool.waiter.count r': 1,
  });
});

test("a semaphore's permits and waiters are counted, and an infinite limit is left out", async () => {
  const t = newTelemetry();
  const semaphore = new Semaphore(5);
  t.watch(semaphore, 's');
  t.watch(new Semaphore(Infinity), 'unlimited');
  await semaphore.acquire({ weight: 3 });
  track(semaphore.acquire({ weight: 4 }));
  expect(await t.read()).toEqual({
    'weir.semaphore.permit.limit s': 5,
    'weir.semaphore.permit.available s': 2,
    'weir.semaphore.waiter.count s': 1,
    'weir.semaphore.waiter.count unlimited': 0,
  });
});

test('targets never share a name, and stopping frees it', async () => {
  const t = newTelemetry();
  const stop = t.watch(new Pool({ maxWorkers: 1 }));
  t.watch(new Pool({ maxWorkers: 2 }));
  t.watch(new Pool({ maxWorkers: 3, name: 'own' }));
  t.watch(new Pool({ maxWorkers: 4, name: 'ignored' }), 'own');
  t.watch(new Semaphore(5), 'own');
  expect(await t.read()).toMatchObject({
    'weir.pool.worker.limit pool': 1,
    'weir.pool.worker.limit pool-2': 2,
    'weir.pool.worker.limit own': 3,
    'weir.pool.worker.limit own-2': 4,
    'weir.semaphore.permit.limit own': 5,
  });
  stop();
  t.watch(new Pool({ maxWorkers: 6 }));
  stop();
  t.watch(new Pool({ maxWorkers: 7 }));
  expect(await t.read()).toMatchObject({
    'weir.pool.worker.limit pool': 6,
    'weir.pool.worker.limit pool-3': 7,
  });
});

test('stopping one target ends its metrics, and leaves the others', async () => {
  const t = newTelemetry(AggregationTemporality.DELTA);
  const [stopped, kept] = [new Pool({ name: 'stopped' }), new Pool({ name: 'kept' })];
  const stop = t.watch(stopped);
  t.watch(kept);
  await t.read();
  stop();
  await Promise.all([stopped.run(() => {}), kept.run(() => {})]);
  const names = Object.keys(await t.read()).map((key) => key.split(' ')[1]);
  expect(new Set(names)).toEqual(new Set(['kept']));
});

test('errors that nobody listens to are still logged', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const pool = new ResourcePool({ create: failing });
  newTelemetry().watch(pool);
  track(pool.acquire({ timeout: 1 }));
  await advance(1);
  expect(logged).toHaveBeenCalledWith(expect.any(RangeError));
  logged.mockRestore();
});

test('the README lists the observed instruments, with their units', async () => {
  const t = newTelemetry();
  const pool = new Pool();
  const resources = new ResourcePool({ create: () => ({}) });
  for (const target of [pool, resources, new CircuitBreaker(), new Semaphore(1)]) t.watch(target);
  await pool.run(() => {});
  const readme = readFileSync(new URL('../README.md', import.meta.url), 'utf8').replace(/ +/g, ' ');
  const rows = (await t.metrics()).map(({ descriptor: d }) => `| \`${d.name}\` | \`${d.unit}\` |`);
  expect(rows).toHaveLength(25);
  expect(rows.filter((row) => !readme.includes(row))).toEqual([]);
});

test.each([
  [[new Mutex()], /^target must be a Pool, CircuitBreaker, ResourcePool or Semaphore/],
  [[new KeyedSemaphore(1)], /^target must be a Pool/],
  [[undefined], /^target must be .* got undefined/],
  [[new Pool(), { nmae: 'x' }], /Did you mean "name"/],
  [[new Pool(), { name: 5 }], /^name must be a string/],
  [[new Pool(), { meter: {} }], /^meter must be a Meter/],
  [[new Pool(), { tracer: null }], /^tracer must be a Tracer/],
])('misuse is refused: %#', (args, message) => {
  expect(() => instrument(...args)).toThrow(message);
});
