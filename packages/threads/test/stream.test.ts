import { ThreadError, TimeoutError } from '@weir/threads';
import { expect, test } from 'vitest';
import { abortListeners } from '../../../test/support/index.js';
import { freezeTime, outcome, range, setUp, until } from './support.js';

/** The items, and then the error if there is one. */
async function readAll(stream) {
  const items = [];
  try {
    for await (const item of stream) items.push(item);
  } catch (error) {
    items.push(error);
  }
  return items;
}

test('a stream is one task, which gives every item in order and then its error', async () => {
  const { pool } = setUp();
  const { signal } = new AbortController();
  const [first, second] = await Promise.all([
    readAll(pool.stream('count', [100], { signal })),
    readAll(pool.stream('count', [40, true])),
  ]);
  expect(first).toEqual(range(0, 100));
  expect(second).toEqual([...range(0, 40), new RangeError('failed 40')]);
  expect(pool.stats()).toMatchObject({ submitted: 2, succeeded: 1, failed: 1 });
  expect(abortListeners(signal)).toBe(0);
});

test('a generator waits for its reader, and leaving runs its finally on a thread that lives', async () => {
  freezeTime();
  const { pool, runsOf } = setUp();
  const thread = await pool.run('thread');
  for await (const item of pool.stream('count')) {
    if (item < 2) continue;
    await until(() => runsOf(0) >= 16);
    break;
  }
  expect([runsOf(0), runsOf(1)]).toEqual([16, 1]);
  expect(await pool.run('thread')).toBe(thread);
  expect(await readAll(pool.stream('count', [20]))).toEqual(range(0, 20));
});

test('leaving a generator that is stuck ends its thread', async () => {
  const { pool, started } = setUp();
  const stream = pool.stream('thenCall', ['spin', 0]);
  await stream.next();
  await started(0);
  const pending = stream.next();
  await stream.return();
  expect((await pending).done).toBe(true);
  expect(await pool.run('add', [1, 2])).toBe(3);
});

test('leaving while the task is queued cancels it, and ends the pending read', async () => {
  const { pool, runAll, runsOf, started, open } = setUp();
  const [held] = runAll('hold', [2]);
  await started(2);
  const stream = pool.stream('count');
  const pending = stream.next();
  await stream.return();
  expect((await pending).done).toBe(true);
  expect(pool.stats()).toMatchObject({ running: 1, queued: 0, cancelled: 1 });
  open(2);
  expect([await held, runsOf(0)]).toEqual([2, 0]);
});

test('run refuses a generator, and says what to use', async () => {
  await expect(setUp().pool.run('count')).rejects.toThrow('is a generator, so use stream');
});

test('an abort ends the stream, with items still unread', async () => {
  const { pool, runsOf } = setUp();
  const abort = new AbortController();
  const stream = pool.stream('count', [], { signal: abort.signal });
  await stream.next();
  await until(() => runsOf(0) > 5);
  abort.abort('stop');
  expect(await outcome(stream.next())).toBe('stop');
  expect(await readAll(pool.stream('count', [], { signal: abort.signal }))).toEqual(['stop']);
});

test('a crash, a timeout or a bad item ends the stream, which is never retried', async () => {
  const { pool } = setUp({ retry: 2 });
  const read = (...call) => readAll(pool.stream(...call));
  expect(await read('thenCall', ['exit', 0])).toEqual(['first', expect.any(ThreadError)]);
  expect(await read('thenCall', ['uncloneable'])).toMatchObject([
    'first',
    { name: 'DataCloneError' },
  ]);
  expect((await read('add', [1, 2]))[0].message).toBe('"add" is not a generator, so use run');
  const slow = await read('thenCall', ['spin', 0], { runTimeout: 20 });
  expect(slow.at(-1)).toBeInstanceOf(TimeoutError);
  expect(pool.stats().retries).toBe(0);
});
