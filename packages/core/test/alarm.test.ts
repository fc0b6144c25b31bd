import { Alarm, Deadlines, now } from '@weir/core';
import { expect, test, vi } from 'vitest';
import { advance, useFakeTime } from '../../../test/support/index.js';

useFakeTime();

function setUp() {
  const start = now();
  const rings = [];
  const alarm = new Alarm(new Deadlines(), () => rings.push(now() - start));
  return { alarm, rings, at: (ms) => start + ms };
}

test.each([
  ['put off', 30, [30]],
  ['brought forward', 10, [10]],
  ['put off for ever', Infinity, []],
])('an alarm that is %s rings only at its last time', async (_, time, expected) => {
  const { alarm, rings, at } = setUp();
  alarm.setTo(at(20));
  alarm.setTo(at(time));
  await advance(100);
  expect([rings, vi.getTimerCount()]).toEqual([expected, 0]);
});

test('ringBy never puts it off, and it can be set again to a time at which it has rung', async () => {
  const { alarm, rings, at } = setUp();
  alarm.ringBy(at(10));
  alarm.ringBy(at(20));
  await advance(50);
  alarm.setTo(at(10));
  await advance(50);
  expect(rings).toEqual([10, 50]);
});

test('stopping it frees the timer at once', () => {
  const { alarm, at } = setUp();
  alarm.setTo(at(10));
  alarm.stop();
  expect(vi.getTimerCount()).toBe(0);
});
