import { merge } from '@weir/bounded-queue';
import { expect, test, vi } from 'vitest';
import { abortListeners, defer, flush, track } from '../../../test/support/index.js';
import { closedQueueOf, collect, DONE, queueOf } from './helpers.js';

function generate(items) {
  const cleanup = vi.fn();
  const pulled = [];
  async function* run() {
    try {
      for (const item of items) {
        pulled.push(item);
        yield item;
      }
    } finally {
      cleanup();
    }
  }
  return { source: run(), cleanup, pulled };
}

test('every item arrives once, in the order of its source', async () => {
  const items = await collect(merge([closedQueueOf([1, 2, 3]), generate(['a', 'b']).source]));
  expect(items.filter(Number.isInteger)).toEqual([1, 2, 3]);
  expect(items.filter((item) => !Number.isInteger(item))).toEqual(['a', 'b']);
  expect(await collect(merge([]))).toEqual([]);
});

test('a queue that is always ready starves no other source', async () => {
  const items = await collect(merge([closedQueueOf(Array(100).fill(0)), generate(['a']).source]));
  expect(items.slice(0, 10)).toContain('a');
});

test('a source is read only on demand, and at most one item ahead', async () => {
  const { source, pulled } = generate([1, 2, 3, 4]);
  const merged = merge([source]);
  await flush();
  expect(pulled).toEqual([]);
  await merged.next();
  await merged.next();
  await flush();
  expect(pulled).toEqual([1, 2]);
});

test('overlapping calls of next are all answered, in order', async () => {
  const merged = merge([generate([1, 2]).source]);
  const results = await Promise.all([merged.next(), merged.next(), merged.next()]);
  expect(results.map(({ value }) => value)).toEqual([1, 2, undefined]);
});

test('breaking leaves every undelivered item in its queue', async () => {
  const queues = [queueOf([]), queueOf([]), queueOf([])];
  queueMicrotask(() => queues.forEach((queue, index) => queue.tryPut(index)));
  for await (const item of merge(queues)) if (item === 0) break;
  expect(queues.map((queue) => queue.drain())).toEqual([[], [1], [2]]);
  expect(queues.some((queue) => queue.closed || queue.waitingTakes > 0)).toBe(false);
});

test('return withdraws a pending next from every queue', async () => {
  const queue = queueOf([]);
  const merged = merge([queue, queueOf([])]);
  const next = merged.next();
  merged.return();
  queue.tryPut('kept');
  expect([await next, await merged.next(), queue.drain()]).toEqual([DONE, DONE, ['kept']]);
});

test('what other sources gave too early or too late goes to onDrop', async () => {
  const late = defer();
  const [first, early, stalled] = [['first'], ['early'], [late.promise]].map(generate);
  const dropped = [];
  const merged = merge([first.source, early.source, stalled.source], {
    onDrop: (item) => dropped.push(item),
  });
  expect((await merged.next()).value).toBe('first');
  await flush();
  await merged.return();
  expect(dropped).toEqual(['early']);
  expect(early.cleanup).toHaveBeenCalledOnce();
  late.resolve('late');
  await flush();
  expect(dropped).toEqual(['early', 'late']);
  expect(stalled.cleanup).toHaveBeenCalledOnce();
});

test.each([new Error('broken'), undefined])('a source that throws %s ends it', async (error) => {
  const [failure, laterFailure] = [defer(), defer()];
  const queue = queueOf([]);
  const sources = [failure, laterFailure].map(({ promise }) => generate([promise]).source);
  const loop = track(collect(merge([queue, ...sources])));
  failure.reject(error);
  await flush();
  laterFailure.reject(new Error('too late to matter'));
  await flush();
  expect([loop.state, loop.error, queue.waitingTakes]).toEqual(['rejected', error, 0]);
});

test("a queue's close reason is thrown after its items", async () => {
  const items = [];
  const merged = merge([closedQueueOf([1, 2], 'broken'), queueOf([])]);
  await expect(collect(merged, items)).rejects.toBe('broken');
  expect(items).toEqual([1, 2]);
});

test('a source that fails to close rejects return, and the others still close', async () => {
  const [failing, other] = [generate([1]), generate([2])];
  failing.cleanup.mockImplementation(() => {
    throw new Error('cleanup');
  });
  const merged = merge([failing.source, other.source]);
  await merged.next();
  await flush();
  await expect(merged.return()).rejects.toThrow('cleanup');
  expect(other.cleanup).toHaveBeenCalledOnce();
});

test('an abort ends the loop and closes the sources', async () => {
  const controller = new AbortController();
  const inner = queueOf([]);
  const loop = collect(merge([inner.values()], { signal: controller.signal }));
  controller.abort('stop');
  await expect(loop).rejects.toBe('stop');
  expect([inner.waitingTakes, abortListeners(controller.signal)]).toEqual([0, 0]);
});

test('bad arguments are refused at once', () => {
  expect(() => merge(queueOf([]))).toThrow('sources must be an array');
  expect(() => merge([[1]])).toThrow('sources[0] must be an async iterable');
  expect(() => merge([], { singal: 1 })).toThrow('Did you mean "signal"?');
});
