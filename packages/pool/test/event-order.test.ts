// Every listener hears a task's events in the order they happened, whatever an earlier one does.
import { Pool } from '@weir/pool';
import { expect, test } from 'vitest';
import { advance, defer, flush, useFakeTime } from '../../../test/support/index.js';

useFakeTime();

function listenToAll(pool) {
  const heard = [];
  for (const name of ['queued', 'started', 'progress', 'retry', 'succeeded', 'cancelled']) {
    pool.on(name, ({ task }) => heard.push(`${task.id} ${name}`));
  }
  return heard;
}

test.each([
  ['queued', ['queued']],
  ['started', ['queued', 'started']],
  ['progress', ['queued', 'started', 'progress']],
  ['retry', ['queued', 'started', 'progress', 'retry']],
])('a task that a listener cancels on %s is heard of as cancelled last', async (name, before) => {
  const pool = new Pool({ retry: 1 });
  pool.on(name, ({ task }) => task.cancel());
  const heard = listenToAll(pool);
  const work = ({ progress }) => {
    progress(1);
    throw new Error('failed');
  };
  pool.trySubmit(work, { id: 'a' });
  await pool.idle();
  expect(heard).toEqual([...before, 'cancelled'].map((event) => `a ${event}`));
});

test('a task that a listener submits is announced as started before it runs', async () => {
  const pool = new Pool();
  pool.on('progress', () => pool.trySubmit(() => heard.push('b runs'), { id: 'b' }));
  const heard = listenToAll(pool);
  const work = async ({ progress }) => {
    await flush();
    progress(1);
  };
  await pool.run(work, { id: 'a' });
  expect(heard.slice(2, 6)).toEqual(['a progress', 'b queued', 'b started', 'b runs']);
});

test('a task that a listener submits as a worker retires is listed from its start', async () => {
  const pool = new Pool({ idleTimeout: 10 });
  await pool.run(() => {});
  const listed = defer();
  const unsubscribe = pool.on('scale', () => {
    unsubscribe();
    pool.trySubmit(() => listed.resolve(pool.tasks().map(({ id }) => id)), { id: 'a' });
  });
  await advance(10);
  expect(await listed.promise).toEqual(['a']);
});
