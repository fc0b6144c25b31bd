import { ClosedError, map, Pool, TimeoutError } from '@weir/pool';
import { expect, test } from 'vitest';
import {
  advance,
  boom,
  collect,
  defer,
  flush,
  never,
  numberedWorkers,
  setUp,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

async function holding(options, end = 'finish') {
  const fixture = setUp(options);
  const result = fixture.run('a');
  const stream = defer();
  await flush();
  fixture.contexts.a.hold(stream.promise);
  await fixture[end]('a');
  return { ...fixture, result, stream, signal: fixture.contexts.a.signal };
}

test.each(['resolve', 'reject'])(
  'the result comes first, and the worker when the hold %ss',
  async (how) => {
    const { worker, destroyed } = numberedWorkers();
    const { pool, run, started, finish, result, stream } = await holding({ worker });
    const idle = track(pool.idle());
    await flush();
    expect([result.value, idle.state]).toEqual(['a', 'pending']);
    run('b');
    await flush();
    expect(started).toEqual(['a']);
    stream[how](boom);
    await flush();
    await finish('b');
    expect([idle.state, pool.stats().succeeded, destroyed]).toEqual(['fulfilled', 2, []]);
  },
);

test.each([
  ['runTimeout', TimeoutError, () => advance(100)],
  ['an aborting close', ClosedError, (pool) => void pool.close({ mode: 'abort' })],
])('%s aborts the signal, and then gracePeriod applies', async (_, Kind, cut) => {
  const { pool, signal } = await holding({ runTimeout: 100, gracePeriod: 50 });
  const abandoned = collect(pool, 'abandoned');
  await cut(pool);
  expect(signal.reason).toBeInstanceOf(Kind);
  expect(pool.stats()).toMatchObject({ succeeded: 1, failed: 0, stopping: 1 });
  await advance(50);
  expect([abandoned.length, pool.stats().stopping]).toEqual([1, 0]);
});

test('a draining close waits for it', async () => {
  const { pool, stream, signal } = await holding();
  const closed = track(pool.close());
  await advance(60_000);
  expect([closed.state, signal.aborted]).toEqual(['pending', false]);
  stream.resolve();
  await flush();
  expect(closed.state).toBe('fulfilled');
});

test("a retry waits for the failed attempt's hold", async () => {
  const { started, stream } = await holding({ maxWorkers: 2, retry: { backoff: 1 } }, 'fail');
  await advance(100);
  expect(started).toEqual(['a']);
  stream.resolve();
  await flush();
  expect(started).toEqual(['a', 'a']);
});

test.each([
  ['cancelling', {}, (pool) => pool.tasks()[0].cancel()],
  ["the retry's deadline", { deadline: 50 }, () => advance(50)],
])("%s aborts the failed attempt's hold that a retry waits for", async (_, retry, giveUp) => {
  const { pool, signal } = await holding(
    { retry: { backoff: 1, ...retry }, gracePeriod: 10 },
    'fail',
  );
  const idle = track(pool.idle());
  expect(signal.aborted).toBe(false);
  await giveUp(pool);
  expect(signal.aborted).toBe(true);
  await advance(10);
  expect(idle.state).toBe('fulfilled');
});

test('a map gives its results while they are held', async () => {
  expect(await map([1, 2], (n, { hold }) => (hold(never()), n))).toEqual([1, 2]);
});

test('hold needs a promise', async () => {
  await expect(new Pool().run(({ hold }) => hold(5))).rejects.toThrow(
    "hold's argument must be a promise",
  );
});
