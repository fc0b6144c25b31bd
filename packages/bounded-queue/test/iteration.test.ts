import { once } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { BoundedQueue } from '@weir/bounded-queue';
import { expect, test, vi } from 'vitest';
import { abortListeners } from '../../../test/support/index.js';
import { closedQueueOf, collect, DONE, queueOf } from './helpers.js';

const takeIsPending = (queue) =>
  vi.waitUntil(() => queue.waitingTakes === 1, { interval: 1, timeout: 30_000 });

function sink(written = []) {
  return new Writable({
    objectMode: true,
    highWaterMark: 1,
    write(item, _, callback) {
      written.push(item);
      setImmediate(callback);
    },
  });
}

test('loops share the items, and all end on close', async () => {
  const queue = new BoundedQueue(0);
  const loops = [collect(queue), collect(queue)];
  for (const item of [1, 2, 3, 4]) await queue.put(item);
  queue.close();
  expect((await Promise.all(loops)).flat().sort()).toEqual([1, 2, 3, 4]);
});

test('the close reason is thrown once, after the buffered items', async () => {
  const iterator = closedQueueOf([1], 'broken').values();
  const items = [];
  await expect(collect(iterator, items)).rejects.toBe('broken');
  expect([items, await iterator.next()]).toEqual([[1], DONE]);
});

test('a waiting loop throws the close reason', async () => {
  const queue = new BoundedQueue(1);
  const loop = collect(queue);
  queue.close('broken');
  await expect(loop).rejects.toBe('broken');
});

test('breaking leaves the queue open with the rest', async () => {
  const queue = queueOf([1, 2, 3]);
  for await (const item of queue) if (item === 2) break;
  expect([queue.closed, queue.drain()]).toEqual([false, [3]]);
});

test('return withdraws every pending next', async () => {
  const queue = new BoundedQueue(4);
  const iterator = queue.values();
  const nexts = [iterator.next(), iterator.next(), iterator.next()];
  queue.tryPut(1);
  iterator.return();
  queue.tryPut(2);
  expect(await Promise.all(nexts)).toEqual([{ value: 1, done: false }, DONE, DONE]);
  expect([await iterator.next(), queue.drain()]).toEqual([DONE, [2]]);
});

test('a signal ends a loop, waiting or not, and removes nothing', async () => {
  const queue = new BoundedQueue(1);
  const controller = new AbortController();
  const loop = collect(queue.values({ signal: controller.signal }));
  controller.abort('stop');
  queue.tryPut(1);
  await expect(loop).rejects.toBe('stop');
  await expect(collect(queue.values({ signal: controller.signal }))).rejects.toBe('stop');
  expect([queue.drain(), abortListeners(controller.signal)]).toEqual([[1], 0]);
});

test.each([
  ['itself', (queue) => queue],
  ['Readable.from', (queue) => Readable.from(queue)],
])('a queue feeds a pipeline through %s, and its reason fails it', async (_, toSource) => {
  const queue = new BoundedQueue(2);
  const written = [];
  const piping = pipeline(toSource(queue), sink(written));
  const items = Array.from({ length: 30 }, (_, i) => i);
  for (const item of items) await queue.put(item);
  queue.close();
  await piping;
  expect(written).toEqual(items);

  const reason = new Error('broken');
  await expect(pipeline(toSource(closedQueueOf([1], reason)), sink())).rejects.toBe(reason);
});

test.each([undefined, new Error('broken')])(
  'destroying Readable.from (%s) withdraws its pending take',
  async (error) => {
    const queue = new BoundedQueue(1);
    const stream = Readable.from(queue).resume();
    await takeIsPending(queue);
    const closed = once(stream, 'close').catch((error) => error);
    stream.destroy(error);
    queue.tryPut('kept');
    expect(await closed).toEqual(error ?? []);
    expect([queue.closed, queue.drain()]).toEqual([false, ['kept']]);
  },
);

test.each([
  ['Readable.from', undefined, (queue) => Readable.from(queue)],
  ['Readable.from', new Error('broken'), (queue) => Readable.from(queue)],
  ['values', new Error('broken'), (queue) => (options) => queue.values(options)],
])(
  'a pipeline from %s loses nothing when its sink is destroyed (%s)',
  async (_, error, toSource) => {
    const queue = new BoundedQueue(1);
    const destination = sink();
    const piping = pipeline(toSource(queue), destination);
    await takeIsPending(queue);
    destination.destroy(error);
    await expect(piping).rejects.toThrow(error?.message ?? 'Premature close');
    queue.tryPut('kept');
    expect(queue.drain()).toEqual(['kept']);
  },
);
