import { runInNewContext } from 'node:vm';
import { SpanStatusCode } from '@opentelemetry/api';
import { CircuitBreaker } from '@weir/circuit-breaker';
import { Pool } from '@weir/pool';
import { expect, test } from 'vitest';
import { advance, captureUncaught, track, useFakeTime } from '../../../test/support/index.js';
import { failing, lasting, never, newTelemetry } from './support.js';

useFakeTime();

const parents = (t) => t.spans().map((span) => span.parentSpanContext?.spanId);
const summary = (t) =>
  t
    .spans()
    .map(({ attributes: a }) => [a['weir.task.attempt'], a['weir.outcome'], a['error.type']]);

function setUp(options) {
  const t = newTelemetry();
  const pool = new Pool({ name: 'jobs', maxWorkers: 1, ...options });
  return { t, pool, stop: t.watch(pool) };
}

test('a span describes its attempt', async () => {
  const { t, pool } = setUp();
  await pool.run(() => {}, { id: 'report', priority: 2 });
  expect(t.spans()).toMatchObject([{ name: 'run jobs', status: { code: SpanStatusCode.UNSET } }]);
  expect(t.spans()[0].attributes).toEqual({
    'weir.pool.name': 'jobs',
    'weir.task.id': 'report',
    'weir.task.priority': 2,
    'weir.task.attempt': 1,
    'weir.worker.id': expect.any(Number),
    'weir.outcome': 'succeeded',
  });
});

test("a span is under its submitter's, whether it started at once, queued or was blocked", async () => {
  const { t, pool } = setUp({ queueSize: 1 });
  const requests = [1, 2, 3].map(() => t.under(() => pool.run(lasting(10))));
  pool.run(lasting(10));
  await advance(100);
  expect(parents(t)).toEqual([...requests, undefined]);
});

test('each retry is a span of its own, under the same parent', async () => {
  const { t, pool } = setUp({ retry: { retries: 2, backoff: 10 } });
  const request = t.under(() => pool.run(({ attempt }) => (attempt < 3 ? failing() : 'done')));
  await advance(100);
  expect(parents(t)).toEqual([request, request, request]);
  expect(summary(t)).toEqual([
    [1, 'failed', 'RangeError'],
    [2, 'failed', 'RangeError'],
    [3, 'succeeded', undefined],
  ]);
  expect(t.spans()[0]).toMatchObject({
    status: { code: SpanStatusCode.ERROR, message: 'out of range' },
    events: [{ name: 'exception', attributes: { 'exception.type': 'RangeError' } }],
  });
});

test("a span that the task starts is under its own attempt's, before an await and after", async () => {
  const { t, pool } = setUp({ retry: { backoff: 10 } });
  const request = t.under(() =>
    pool.run(async ({ attempt }) => {
      if (attempt === 2) await lasting(5)();
      t.tracer.startSpan('run inside').end();
      if (attempt === 1) await failing();
    }),
  );
  await advance(100);
  expect(t.spans().map(({ name }) => name)).toEqual([
    'run inside',
    'run jobs',
    'run inside',
    'run jobs',
  ]);
  const [, first, , second] = t.spans().map((span) => span.spanContext().spanId);
  expect(parents(t)).toEqual([first, request, second, request]);
});

test("a pool with no intercept has its spans, beside the task's", async () => {
  const t = newTelemetry();
  const pool = Object.assign(new Pool(), { intercept: undefined });
  t.watch(pool);
  const request = t.under(() => pool.run(() => t.tracer.startSpan('run inside').end()));
  await advance(1);
  expect(parents(t)).toEqual([request, request]);
});

test('a timeout ends the span, though the attempt goes on', async () => {
  const { t, pool } = setUp({ runTimeout: 10 });
  track(pool.run(lasting(50)));
  await advance(10);
  expect(summary(t)).toEqual([[1, 'failed', 'TimeoutError']]);
  await advance(100);
  expect(t.spans()).toHaveLength(1);
});

test('a cancellation is not an error, and a task that never started has no span', async () => {
  const { t, pool } = setUp();
  const tasks = [pool.trySubmit(never), pool.trySubmit(never)];
  track(pool.run(never, { queueTimeout: 5 }));
  await advance(10);
  for (const task of tasks) task.cancel();
  expect(summary(t)).toEqual([[1, 'cancelled', undefined]]);
  expect(t.spans()[0].status.code).toBe(SpanStatusCode.UNSET);
});

test('cancelling between attempts adds no span', async () => {
  const { t, pool } = setUp({ retry: { backoff: 100 } });
  const task = pool.trySubmit(failing);
  await advance(10);
  task.cancel();
  expect(summary(t)).toEqual([[1, 'failed', 'RangeError']]);
});

test('an attempt that the breaker refuses has a span and is counted, but not timed', async () => {
  const breaker = new CircuitBreaker();
  breaker.isolate();
  const retry = { retries: 1, backoff: 10, retryAfter: () => undefined };
  const { t, pool } = setUp({ breaker, whenOpen: 'reject', retry });
  const request = t.under(() => track(pool.run(never)));
  await advance(100);
  expect(parents(t)).toEqual([request, request]);
  expect(summary(t)).toEqual([
    [1, 'failed', 'CircuitOpenError'],
    [2, 'failed', 'CircuitOpenError'],
  ]);
  const points = await t.read();
  expect(points['weir.pool.attempt.refused jobs']).toBe(2);
  expect(Object.keys(points).filter((key) => key.includes('duration'))).toEqual([]);
});

test("a retry's deadline that passes after a refusal is not a second refusal", async () => {
  const breaker = new CircuitBreaker();
  breaker.isolate();
  const retry = { backoff: 10, deadline: 50, retryAfter: () => undefined };
  const { t, pool } = setUp({ breaker, whenOpen: 'reject', retry });
  const result = track(pool.run(never));
  await advance(1);
  pool.pause();
  await advance(100);
  expect(result.state).toBe('rejected');
  expect(t.spans()).toHaveLength(1);
});

class PaymentDeclined extends Error {}

test.each([
  ['PaymentDeclined', new PaymentDeclined('no funds')],
  ['PaymentDeclined', Object.assign(new PaymentDeclined(), { name: 'card 4242 declined' })],
  ['Error', Object.assign(new Error(), { name: 'order 17' })],
  ['AbortError', Object.assign(new Error(), { name: 'AbortError' })],
  ['TimeoutError', new DOMException('late', 'TimeoutError')],
  ['RangeError', runInNewContext('new RangeError()')],
  ['_OTHER', { name: 'any text', message: 'any more' }],
])("an error's type is its class, never free text: %s", async (type, thrown) => {
  const { t, pool } = setUp();
  await expect(pool.run(() => Promise.reject(thrown))).rejects.toBe(thrown);
  expect(summary(t)).toEqual([[1, 'failed', type]]);
  expect(await t.read()).toHaveProperty([`weir.pool.run.duration jobs failed ${type}`]);
});

const unreadable = Object.defineProperty(new Error(), 'name', { get: () => undefined.name });

test('an error that cannot be read still ends its span', async () => {
  const { t, pool } = setUp();
  await pool.run(() => Promise.reject(unreadable)).catch(() => {});
  expect(summary(t)).toEqual([[1, 'failed', '_OTHER']]);
});

test.each([undefined, null, 'secret', { token: 'secret' }, Symbol('odd')])(
  'throwing %o ends the span as an error, without the value',
  async (thrown) => {
    const uncaught = captureUncaught();
    const { t, pool } = setUp();
    await expect(pool.run(() => Promise.reject(thrown))).rejects.toBe(thrown);
    expect(summary(t)).toEqual([[1, 'failed', '_OTHER']]);
    expect(t.spans()[0].status).toEqual({ code: SpanStatusCode.ERROR });
    expect(uncaught).toEqual([]);
  },
);

test('of tasks from before, the queued are traced under their submitters, with no wait', async () => {
  const t = newTelemetry();
  const pool = new Pool({ maxWorkers: 1 });
  const [, queued] = [1, 2].map(() => t.under(() => pool.run(lasting(10))));
  await advance(1);
  t.watch(pool);
  await advance(100);
  expect(parents(t)).toEqual([queued]);
  const points = await t.read();
  expect(points['weir.pool.wait.duration pool']).toBeUndefined();
  expect(points['weir.pool.run.duration pool succeeded'].count).toBe(1);
});

test('a task that an earlier listener cancels as it starts leaves no span open', async () => {
  const t = newTelemetry();
  const pool = new Pool();
  pool.on('started', ({ task }) => task.cancel());
  const stop = t.watch(pool);
  track(pool.run(never));
  await advance(1);
  stop();
  expect(t.spans()).toEqual([]);
});

test('stopping ends the open spans, and makes no more', async () => {
  const { t, pool, stop } = setUp();
  pool.run(lasting(10));
  pool.run(lasting(10));
  await advance(1);
  stop();
  stop();
  await advance(100);
  expect(summary(t)).toEqual([[1, undefined, undefined]]);
});
