import { Broadcast, ClosedError, QueueFullError } from '@weir/bounded-queue';
import { expect, test } from 'vitest';
import { flush, track } from '../../../test/support/index.js';
import { collect } from './helpers.js';

test('each subscriber gets what is published after it joins, under its own policy', async () => {
  const broadcast = new Broadcast();
  await broadcast.publish(0);
  const all = broadcast.subscribe(8);
  const latest = broadcast.subscribe(1, { whenFull: 'drop-oldest' });
  for (const item of [1, 2, 3]) await broadcast.publish(item);
  expect([all.drain(), latest.drain()]).toEqual([[1, 2, 3], [3]]);
});

test('a slow subscriber holds back the publisher but no other subscriber', async () => {
  const broadcast = new Broadcast();
  const [slow, fast] = [broadcast.subscribe(0), broadcast.subscribe(8)];
  const publishes = [1, 2].map((item) => track(broadcast.publish(item)));
  await flush();
  expect([publishes[0].state, fast.drain(), slow.drain()]).toEqual(['pending', [1, 2], [1, 2]]);
  await flush();
  expect(publishes[1].state).toBe('fulfilled');
});

test('closing a subscriber forgets it, and frees a publish that it blocked', async () => {
  const broadcast = new Broadcast();
  const queue = broadcast.subscribe(0);
  const publish = broadcast.publish(1);
  queue.close();
  expect(broadcast.size).toBe(0);
  await publish;
});

test('a refusal or an abort rejects the publish, and those with room keep the item', async () => {
  const broadcast = new Broadcast();
  const refusing = broadcast.subscribe(0, { whenFull: 'reject' });
  const roomy = broadcast.subscribe(8);
  await expect(broadcast.publish(1)).rejects.toBeInstanceOf(QueueFullError);
  refusing.close();
  const slow = broadcast.subscribe(0);
  const controller = new AbortController();
  const publish = broadcast.publish(2, { signal: controller.signal });
  controller.abort('stop');
  await expect(publish).rejects.toBe('stop');
  expect([roomy.drain(), slow.drain()]).toEqual([[1, 2], []]);
});

test('close reaches present and later subscribers, and rejects publishes', async () => {
  const broadcast = new Broadcast();
  const queue = broadcast.subscribe(1);
  await broadcast.publish(1);
  const blocked = broadcast.publish(2);
  broadcast.close('over');
  await expect(blocked).rejects.toBeInstanceOf(ClosedError);
  await expect(broadcast.publish(3)).rejects.toBeInstanceOf(ClosedError);
  const items = [];
  await expect(collect(queue, items)).rejects.toBe('over');
  await expect(collect(broadcast.subscribe(1))).rejects.toBe('over');
  expect([items, broadcast.size]).toEqual([[1], 0]);
});
