import { forEach, map } from '@weir/pool';
import { expect, test } from 'vitest';
import { boom, range } from './helpers.js';

test('each item that reads its signal gets its own, and a later failure spares it', async () => {
  const signals = [];
  const mapping = forEach(
    range(6),
    async (item, context) => {
      if (item % 2 === 1) signals.push(context.signal);
      if (item === 5) throw boom;
    },
    { concurrency: 1 },
  );
  await expect(mapping).rejects.toBe(boom);
  expect(new Set(signals).size).toBe(3);
  expect(signals.slice(0, 2).map((signal) => signal.aborted)).toEqual([false, false]);
});

test('a context keeps its index after the next item has started', async () => {
  const contexts = await map(range(4), async (_, context) => context, { concurrency: 1 });
  expect(contexts.map(({ index }) => index)).toEqual([0, 1, 2, 3]);
});

test('an abort from onProgress starts no further item', async () => {
  const controller = new AbortController();
  const started = [];
  const mapping = forEach(range(5), async (item) => started.push(item), {
    concurrency: 1,
    signal: controller.signal,
    onProgress: ({ completed }) => completed === 2 && controller.abort(boom),
  });
  await expect(mapping).rejects.toBe(boom);
  expect(started).toEqual([0, 1]);
});

test("a finished item's signal is its own, and a later failure does not abort it", async () => {
  const contexts = [];
  const keep = async (item, context) => {
    contexts.push(context);
    if (item === 0) return;
    expect(contexts[0].signal).not.toBe(context.signal);
    throw boom;
  };
  await expect(forEach(range(2), keep, { concurrency: 1 })).rejects.toBe(boom);
  expect(contexts[0].signal.aborted).toBe(false);
});
