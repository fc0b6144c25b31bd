import { TimeoutError } from '@weir/resource-pool';
import { expect, test, vi } from 'vitest';
import { advance, flush, track, useFakeTime } from '../../../test/support/index.js';
import { manual, numbers } from './helpers.js';

useFakeTime();

const fatal = Object.assign(new Error('bad password'), { retryable: false });

test('min resources are started by the constructor, and ready waits for all', async () => {
  const create = manual();
  const { pool } = numbers({ create, min: 2 });
  expect(pool.stats()).toMatchObject({ size: 2, creating: 2 });
  const ready = track(pool.ready());
  create.calls[0].resolve('a');
  await flush();
  expect(ready.state).toBe('pending');
  create.calls[1].resolve('b');
  await flush();
  expect(ready.state).toBe('fulfilled');
});

test('a create that keeps failing backs off, is the cause of the timeout, and recovers', async () => {
  const refused = new Error('refused');
  const create = vi.fn(() => {
    throw refused;
  });
  const { pool, errors } = numbers({ create, acquireTimeout: 1000 });
  const wait = track(pool.acquire());
  await advance(1000);
  expect(wait.error).toBeInstanceOf(TimeoutError);
  expect(wait.error.cause).toBe(refused);
  const attempts = create.mock.calls.length;
  expect([4, 5]).toContain(attempts);
  expect(errors).toEqual(Array(attempts).fill(refused));

  await advance(60_000);
  expect(create).toHaveBeenCalledTimes(attempts);
  create.mockReturnValue('back');
  expect((await pool.acquire()).resource).toBe('back');
});

test('a pool below min keeps trying with nobody waiting', async () => {
  const create = vi.fn().mockRejectedValueOnce(undefined).mockResolvedValue('a');
  const { pool, errors } = numbers({ create, min: 1 });
  await advance(100);
  expect(errors).toEqual([undefined]);
  expect(pool.stats().idle).toBe(1);
});

test('a create that throws in the constructor reaches a listener added right after', async () => {
  const { errors } = numbers({ min: 1, create: () => JSON.parse('{') });
  await flush();
  expect(errors).toEqual([expect.any(SyntaxError)]);
});

test('an error that is not retryable rejects the waiters, and waits for a new caller', async () => {
  const create = vi.fn().mockRejectedValue(fatal);
  const { pool } = numbers({ create, min: 1, max: 1 });
  const waits = [pool.acquire(), pool.acquire(), pool.ready()].map(track);
  await advance(60_000);
  expect(waits.map(({ error }) => error)).toEqual([fatal, fatal, fatal]);
  expect(create).toHaveBeenCalledTimes(1);
  create.mockResolvedValue('a');
  expect((await pool.acquire()).resource).toBe('a');
});

test('an error listener that asks for another create does not recurse', () => {
  const { pool, errors } = numbers({
    create() {
      throw fatal;
    },
  });
  pool.on('error', () => pool.tryAcquire({ create: true }));
  expect(pool.tryAcquire({ create: true })).toBeUndefined();
  expect(errors).toEqual([fatal]);
});

test('createTimeout aborts the signal and frees the place; a late resource is pooled', async () => {
  const create = manual();
  const { pool, errors } = numbers({ create, max: 1, createTimeout: 10 });
  const wait = pool.acquire();
  await advance(10);
  expect(errors).toEqual([expect.any(TimeoutError)]);
  expect(create.calls[0].argument.signal.reason).toBe(errors[0]);
  expect(pool.stats().size).toBe(0);
  create.calls[0].resolve('late');
  expect((await wait).resource).toBe('late');
});

test('a late resource whose place was taken is destroyed once, outside max', async () => {
  const [create, destroy] = [manual(), manual()];
  const { pool, destroyed } = numbers({ create, destroy, max: 1, createTimeout: 200 });
  const wait = pool.acquire();
  await advance(300);
  create.calls[0].resolve('late');
  create.calls[1].resolve('second');
  expect((await wait).resource).toBe('second');
  expect(pool.stats().size).toBe(1);
  destroy.calls[0].resolve();
  await flush();
  expect(destroyed).toEqual([['late', 'surplus']]);
  expect(pool.stats()).toMatchObject({ size: 1, created: 2, destroyed: 1 });
});

test('a released resource goes to the waiter whose create is still under way', async () => {
  const create = manual();
  const { pool } = numbers({ create });
  const [first, second] = [pool.acquire(), pool.acquire()];
  create.calls[0].resolve('a');
  (await first).release();
  expect((await second).resource).toBe('a');
  create.calls[1].resolve('b');
  await flush();
  expect(pool.stats()).toMatchObject({ size: 2, idle: 1 });
});
