import { BoundedQueue, ClosedError, select, TimeoutError } from '@weir/bounded-queue';
import { expect, test, vi } from 'vitest';
import {
  abortListeners,
  advance,
  runScript,
  track,
  useFakeTime,
} from '../../../test/support/index.js';
import { closedQueueOf, queueOf } from './helpers.js';

useFakeTime();

test('two puts in one tick give a select exactly one item', async () => {
  const queues = [queueOf([]), queueOf([])];
  const { signal } = new AbortController();
  const selected = select(queues, { signal, timeout: 10 });
  expect(abortListeners(signal)).toBe(1);
  queues[1].tryPut('b');
  queues[0].tryPut('a');
  expect(await selected).toEqual({ index: 1, value: 'b' });
  expect([queues[0].drain(), abortListeners(signal), vi.getTimerCount()]).toEqual([['a'], 0, 0]);
});

test('ready queues take turns, whatever other selects do in between', async () => {
  const queues = [0, 1, 2].map(() => queueOf([1, 2, 3]));
  const indexes = [];
  for (let i = 0; i < 6; i++) {
    indexes.push((await select([...queues])).index);
    await select([queueOf([1]), queueOf([1])]);
  }
  expect(indexes).toEqual([0, 1, 2, 0, 1, 2]);
});

test('it meets a blocked put, and a queue listed twice gives one item', async () => {
  const queue = new BoundedQueue(0);
  const selected = select([queue, queue]);
  const puts = [queue.put(1), queue.put(2)];
  expect([(await selected).value, (await select([queue])).value]).toEqual([1, 2]);
  await Promise.all(puts);
});

test.each([0, 5])('a timeout of %i leaves every line', async (timeout) => {
  const queues = [queueOf([]), queueOf([])];
  const selected = track(select(queues, { timeout }));
  await advance(timeout);
  expect(selected.error).toBeInstanceOf(TimeoutError);
  expect(queues.map((queue) => queue.waitingTakes)).toEqual([0, 0]);
});

test('an item put in the midst of the abort stays in its queue', async () => {
  const queues = [queueOf([]), queueOf([])];
  const controller = new AbortController();
  controller.signal.addEventListener('abort', () => queues[1].tryPut('kept'), { once: true });
  const selected = select(queues, { signal: controller.signal });
  controller.abort('stop');
  await expect(selected).rejects.toBe('stop');
  expect([queues[1].drain(), queues[0].waitingTakes]).toEqual([['kept'], 0]);
  expect(abortListeners(controller.signal)).toBe(0);
});

test('closed, empty queues are skipped until none is left', async () => {
  const queues = [closedQueueOf([], 'broken'), closedQueueOf(['a']), queueOf([]), queueOf([])];
  expect(await select(queues)).toEqual({ index: 1, value: 'a' });
  const selects = [track(select(queues)), track(select(queues))];
  queues[2].close('also broken');
  queues[3].tryPut('b');
  queues[3].close();
  await advance(0);
  expect(selects[0].value).toEqual({ index: 3, value: 'b' });
  expect(selects[1].error).toBeInstanceOf(ClosedError);
  expect(selects[1].error.cause).toBe('broken');
  await expect(select([])).rejects.toBeInstanceOf(ClosedError);
});

test('anything but queues is refused before an item is taken', async () => {
  const queue = queueOf([1]);
  await expect(select(queue)).rejects.toThrow('queues must be an array');
  await expect(select([queue, null])).rejects.toThrow('queues[1] must be a BoundedQueue');
  expect(queue.size).toBe(1);
});

test('the ESM build selects from a queue of the CJS build', async () => {
  const { stdout, stderr } = await runScript(
    'bounded-queue',
    `import { createRequire } from 'node:module';
     import { select } from '@weir/bounded-queue';
     const { BoundedQueue } = createRequire(process.cwd() + '/')('@weir/bounded-queue');
     const queue = new BoundedQueue(0);
     select([queue]).then(({ value }) => console.log(value));
     await queue.put('across');`,
  );
  expect(stdout, stderr).toBe('across');
});

test('selects that waited together still leave the next turn to the other queue', async () => {
  const queues = [new BoundedQueue(1), new BoundedQueue(1)];
  const waiting = [select(queues), select(queues)];
  queues[1].tryPut('first');
  queues[0].tryPut('second');
  await Promise.all(waiting);
  for (const queue of queues) queue.tryPut('ready');
  expect((await select(queues)).index).toBe(1);
});
