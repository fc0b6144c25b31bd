import { CircuitBreaker } from '@weir/circuit-breaker';
import { batches, forEach, map, mapSettled, mapStream, Pool, TaskGroup } from '@weir/pool';
import { expect, test } from 'vitest';
import { noop } from './helpers.js';

test.each([
  [{ maxWorkers: 0 }, RangeError, /maxWorkers .* at least 1.* got 0/],
  [{ maxWorkers: '4' }, TypeError, /maxWorkers .* got "4"/],
  [{ maxWorkers: null }, TypeError, /maxWorkers .* got null/],
  [{ minWorkers: 3, maxWorkers: 2 }, RangeError, /maxWorkers .*minWorkers \(3\).* got 2/],
  [{ minWorkers: 1.5 }, RangeError, /minWorkers/],
  [{ queueSize: -1 }, RangeError, /queueSize/],
  [{ maxPerKey: 0 }, RangeError, /maxPerKey/],
  [{ whenFull: 'drop' }, RangeError, /whenFull .*"drop-oldest".* got "drop"/],
  [{ order: 'fifo' }, RangeError, /order/],
  [{ paused: 1 }, TypeError, /paused/],
  [{ onError: 'log' }, TypeError, /onError/],
  [{ signal: {} }, TypeError, /signal/],
  [{ retry: -1 }, RangeError, /retr/],
  [{ rateLimit: 5 }, TypeError, /rateLimit/],
  [{ breaker: new CircuitBreaker() }, TypeError, /whenOpen/],
  [{ whenOpen: 'hold' }, TypeError, /breaker/],
  [{ worker: {} }, TypeError, /worker\.create/],
  [{ worker: { create: noop, max: 2 } }, TypeError, /"maxWorkers"/],
  [{ scaling: () => ({}) }, TypeError, /initial/],
  [{ concurrency: 2 }, TypeError, /Did you mean "maxWorkers"/],
  [{ timeout: 2 }, TypeError, /Did you mean "runTimeout"/],
  [{ queuesize: 2 }, TypeError, /Did you mean "queueSize"/],
  [null, TypeError, /options/],
])('the constructor refuses %j', (options, Kind, message) => {
  expect(() => new Pool(options)).toThrow(Kind);
  expect(() => new Pool(options)).toThrow(message);
});

test.each([
  'idleTimeout',
  'agingInterval',
  'runTimeout',
  'queueTimeout',
  'submitTimeout',
  'gracePeriod',
  'timeSlice',
])('%s takes Infinity and undefined, but not NaN or a negative', async (name) => {
  for (const bad of [NaN, -1]) expect(() => new Pool({ [name]: bad })).toThrow(name);
  for (const good of [Infinity, undefined])
    expect(await new Pool({ [name]: good }).run(() => 1)).toBe(1);
});

test.each([
  ['not a function', undefined, /task must be a function/],
  [noop, { timeout: 5 }, /Did you mean "runTimeout"/],
  [noop, { priority: Infinity }, /priority/],
  [noop, { delay: -1 }, /delay/],
  [noop, { id: 7 }, /id must be a string/],
  [noop, { retry: { retrys: 1 } }, /Did you mean "retries"/],
  [noop, null, /options/],
])('run and submit reject, and trySubmit throws, for %s with %j', async (fn, options, message) => {
  const pool = new Pool();
  await expect(pool.run(fn, options)).rejects.toThrow(message);
  await expect(pool.submit(fn, options)).rejects.toThrow(message);
  expect(() => pool.trySubmit(fn, options)).toThrow(message);
  expect(pool.stats().submitted).toBe(0);
});

test('a bad call changes nothing', async () => {
  const pool = new Pool({ minWorkers: 2, maxWorkers: 4, paused: true });
  const task = pool.trySubmit(noop);
  await expect(pool.close({ mode: 'kill' })).rejects.toThrow(/mode/);
  await expect(pool.close({ timeout: -1 })).rejects.toThrow(/timeout/);
  await expect(pool.idle({ timeout: NaN })).rejects.toThrow(/timeout/);
  await expect(task.wait({ timeout: NaN })).rejects.toThrow(/timeout/);
  expect(() => (pool.maxWorkers = 1)).toThrow(RangeError);
  expect(() => (pool.minWorkers = 5)).toThrow(RangeError);
  expect(() => (task.priority = NaN)).toThrow(RangeError);
  expect(() => pool.on('done', noop)).toThrow(/"succeeded"/);
  expect(() => pool.timings()).toThrow(/timings: true/);
  expect(() => pool.consume({}, noop)).toThrow(/source/);
  expect(() => pool.consume({ next: noop }, 5)).toThrow(/handler/);
  expect(pool).toMatchObject({ state: 'paused', minWorkers: 2, maxWorkers: 4 });
  expect(task).toMatchObject({ priority: 0, status: 'queued' });
});

test.each([
  [5, noop, {}, /items/],
  [[], 'fn', {}, /fn/],
  [[], noop, { concurrency: 0 }, /concurrency/],
  [[], noop, { pool: {} }, /pool/],
  [[], noop, { whenFailed: 'stop' }, /whenFailed/],
  [[], noop, { timeout: 5 }, /Did you mean "runTimeout"/],
  [[], noop, { maxWorkers: 5 }, /Did you mean "concurrency"/],
])('the map family refuses %j, %s, %j', async (items, fn, options, message) => {
  for (const mapper of [map, mapSettled, forEach]) {
    await expect(mapper(items, fn, options)).rejects.toThrow(message);
  }
  expect(() => mapStream(items, fn, options)).toThrow(message);
});

test('streams, batches and groups check their own options at the call', () => {
  expect(() => mapStream([], noop, { buffer: -1 })).toThrow(/buffer/);
  expect(() => batches([], 0)).toThrow(/size/);
  expect(() => new TaskGroup({ concurency: 1 })).toThrow(/Did you mean "concurrency"/);
});
