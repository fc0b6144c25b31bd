import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { Pool } from '@weir/pool';
import { describe, expect, test } from 'vitest';
import {
  advance,
  boom,
  captureUncaught,
  collect,
  never,
  noop,
  numberedWorkers,
  setUp,
  sleep,
  throwing,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

const TASK_EVENTS = [
  'queued',
  'started',
  'succeeded',
  'failed',
  'cancelled',
  'retry',
  'progress',
  'abandoned',
];
const EVENTS = [...TASK_EVENTS, 'scale', 'state', 'idle'];

test("each step of a task's life has its event, in order", async () => {
  const { pool, add, fail, finish } = setUp();
  const log = [];
  for (const name of TASK_EVENTS) {
    pool.on(name, ({ task, ...rest }) => log.push([name, task.id, task.status, rest]));
  }
  add('a', { retry: { backoff: 5 } });
  await fail('a');
  await advance(5);
  add('b').cancel('no need');
  await finish('a', 7);
  add('c');
  await fail('c');
  expect(log).toEqual([
    ['queued', 'a', 'queued', {}],
    ['started', 'a', 'running', { attempt: 1, workerId: 1 }],
    ['retry', 'a', 'retrying', { error: boom, attempt: 1, delay: 5 }],
    ['started', 'a', 'running', { attempt: 2, workerId: 1 }],
    ['queued', 'b', 'queued', {}],
    ['cancelled', 'b', 'cancelled', { error: 'no need' }],
    ['succeeded', 'a', 'succeeded', { result: 7 }],
    ['queued', 'c', 'queued', {}],
    ['started', 'c', 'running', { attempt: 1, workerId: 1 }],
    ['failed', 'c', 'failed', { error: boom }],
  ]);
});

test('a listener added while a task runs gets a handle with its result', async () => {
  const { pool, run, finish } = setUp();
  run('a');
  const events = collect(pool, 'succeeded');
  await finish('a');
  expect(await events[0].task.result).toBe('a');
});

test('state is emitted only for a change, and only until unsubscribed', () => {
  const pool = new Pool();
  const states = [];
  const off = pool.on('state', (event) => states.push(event));
  pool.resume();
  pool.pause();
  pool.pause();
  off();
  pool.resume();
  expect(states).toEqual([{ from: 'running', to: 'paused' }]);
});

/** Gives a pool tasks that between them raise every event. */
async function workload(pool) {
  const views = [
    pool.run(({ progress }) => (progress(1), sleep(5))),
    pool.run(throwing(boom), { retry: { retries: 1, backoff: 5 } }),
    pool.run(never, { runTimeout: 5 }),
    pool.run(noop, { delay: 500, id: 'unwanted' }),
    pool.run(() => sleep(5), { key: 1 }),
    pool.run(noop, { key: 1 }),
  ].map(track);
  await advance(100);
  pool.get('unwanted')?.cancel();
  pool.resume();
  await advance(100);
  views.push(track(pool.close()));
  await advance(1000);
  return views;
}

test('listeners that throw change no outcome, and their errors are uncaught', async () => {
  const uncaught = captureUncaught();
  const outcome = async (pool) => [(await workload(pool)).map((view) => view.state), pool.stats()];
  const options = { maxWorkers: 2, queueSize: 2, gracePeriod: 10 };
  const noisy = new Pool(options);
  for (const name of EVENTS) noisy.on(name, throwing(name));
  expect(await outcome(noisy)).toEqual(await outcome(new Pool(options)));
  expect(new Set(uncaught)).toEqual(new Set(EVENTS));
});

describe.each([
  ['plain', () => ({})],
  [
    'with workers, keys and a breaker',
    () => ({
      worker: numberedWorkers().worker,
      maxPerKey: 1,
      breaker: new CircuitBreaker({ trip: consecutive(2), cooldown: 5 }),
      whenOpen: 'hold',
    }),
  ],
])('a pool that is %s', (_, options) => {
  test.each([
    ['run', (pool, views) => views.push(track(pool.run(noop)))],
    ['clear', (pool) => pool.clear()],
    ['cancel', (pool) => pool.tasks().forEach((task) => task.cancel())],
    ['pause', (pool) => pool.pause()],
    ['resize', (pool) => (pool.maxWorkers = 1)],
    ['drain', (pool) => pool.close()],
    ['finish', (pool) => pool.close({ mode: 'finish' })],
    ['abort', (pool) => pool.close({ mode: 'abort' })],
  ])('settles each task once, with true counts, when any listener calls %s', async (_, act) => {
    for (const trigger of EVENTS) {
      const pool = new Pool({ maxWorkers: 2, queueSize: 2, gracePeriod: 10, ...options() });
      const accepted = collect(pool, 'queued');
      const settled = ['succeeded', 'failed', 'cancelled'].map((name) => collect(pool, name));
      const extra = [];
      const miscounts = [];
      let calls = 0;
      pool.on(trigger, () => {
        if (++calls <= 3) act(pool, extra);
        const { submitted, succeeded, failed, cancelled } = pool.stats();
        const known = succeeded + failed + cancelled + pool.tasks().length;
        if (submitted !== known || submitted !== accepted.length) miscounts.push(pool.stats());
      });
      const views = [...(await workload(pool)), ...extra];
      const [succeeded, failed, cancelled] = settled.map((events) => events.length);
      expect(calls, trigger).toBeGreaterThan(0);
      expect(miscounts, trigger).toEqual([]);
      expect(
        views.map((view) => view.state),
        trigger,
      ).not.toContain('pending');
      expect(new Set(settled.flat().map(({ task }) => task)).size, trigger).toBe(accepted.length);
      expect(pool.stats(), trigger).toMatchObject({ succeeded, failed, cancelled, workers: 0 });
      expect(succeeded + failed + cancelled, trigger).toBe(accepted.length);
    }
  });
});

test('a task can clear and abort its own pool before it has returned', async () => {
  const pool = new Pool({ maxWorkers: 1, paused: true });
  const suicidal = () => void (pool.clear(), pool.close({ mode: 'abort' }));
  const views = [pool.run(suicidal), pool.run(noop)].map(track);
  pool.resume();
  await pool.closed;
  expect(views.map((view) => view.error.name)).toEqual(['ClosedError', 'CancelledError']);
  expect(pool.stats()).toMatchObject({ submitted: 2, cancelled: 2, stopping: 0 });
});

test('when a listener changes the state, every listener still hears the changes in order', () => {
  const pool = new Pool();
  pool.on('state', () => pool.resume());
  const states = collect(pool, 'state');
  pool.pause();
  expect(states.map(({ to }) => to)).toEqual(['paused', 'running']);
});

test('when a listener resizes the pool, the last scale event that another hears is true', () => {
  const pool = new Pool();
  pool.on('scale', () => (pool.maxWorkers = 8));
  const scale = collect(pool, 'scale');
  pool.maxWorkers = 100;
  expect(scale.map(({ limit }) => limit)).toEqual([100, 8]);
});

test('heldBy names what the next task waits for, and nothing when none does', async () => {
  const { pool, run, finish } = setUp();
  const seen = [];
  const steps = [
    () => run('a'),
    () => run('delayed', { delay: 1000 }),
    () => run('b'),
    () => pool.pause(),
    () => (pool.resume(), finish('a')),
  ];
  for (const step of steps) {
    await step();
    seen.push(pool.stats().heldBy);
  }
  expect(seen).toEqual([undefined, undefined, 'workers', 'paused', undefined]);
});
