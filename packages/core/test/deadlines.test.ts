import { Deadlines } from '@weir/core';
import { describe, expect, test, vi } from 'vitest';
import { advance, captureUncaught, runScript, useFakeTime } from '../../../test/support/index.js';

describe('on a fake clock', () => {
  useFakeTime();

  test('deadlines share one timer, and fire on time in order of due time, then of setting', () => {
    const deadlines = new Deadlines();
    const start = performance.now();
    const fired = [];
    const note = (name) => fired.push(`${name} at ${performance.now() - start}`);
    for (const [name, delay] of Object.entries({ a: 30, b: 10, c: 30, d: 20 }))
      deadlines.set(delay, note, name);
    expect(vi.getTimerCount()).toBe(1);
    vi.runAllTimers();
    expect(fired).toEqual(['b at 10', 'd at 20', 'a at 30', 'c at 30']);
  });

  test('cancelling the first does not bring the next forward, and the last clears the timer', () => {
    const deadlines = new Deadlines();
    const callback = vi.fn();
    const [first, second] = [10, 20].map((delay) => deadlines.set(delay, callback));
    deadlines.cancel(first);
    deadlines.cancel(first);
    vi.advanceTimersByTime(19);
    expect(vi.getTimerCount()).toBe(1);
    deadlines.cancel(second);
    expect([vi.getTimerCount(), callback.mock.calls]).toEqual([0, []]);
  });

  test('a delay past 2^31 does not fire early, and Infinity sets nothing', () => {
    const deadlines = new Deadlines();
    const callback = vi.fn();
    expect([deadlines.set(Infinity, callback), vi.getTimerCount()]).toEqual([undefined, 0]);
    deadlines.set(2 ** 33, callback);
    vi.advanceTimersByTime(2 ** 33 - 1);
    expect(callback).not.toHaveBeenCalled();
    vi.advanceTimersByTime(1);
    expect(callback).toHaveBeenCalledOnce();
  });

  test('a callback can cancel one that is due, and what it sets waits for a new timer', () => {
    const deadlines = new Deadlines();
    const fired = [];
    deadlines.set(5, () => {
      deadlines.cancel(doomed);
      deadlines.set(0, () => fired.push('new'));
    });
    const doomed = deadlines.set(5, () => fired.push('cancelled'));
    vi.advanceTimersByTime(5);
    expect(fired).toEqual([]);
    vi.runAllTimers();
    expect(fired).toEqual(['new']);
  });

  test('a callback that throws does not strand the others', async () => {
    const uncaught = captureUncaught();
    const deadlines = new Deadlines();
    const callback = vi.fn();
    deadlines.set(5, () => {
      throw new Error('broken');
    });
    deadlines.set(5, callback);
    await advance(5);
    expect(uncaught).toEqual([new Error('broken')]);
    expect(callback).toHaveBeenCalledOnce();
  });
});

test.concurrent.each([
  ['a deadline holds', `new Deadlines().set(30, say)`, 'fired'],
  ['one for housekeeping does not hold', `new Deadlines(false).set(2 ** 32, say)`, ''],
  ['a cancelled one does not hold', `d.cancel(d.set(1e6, say))`, ''],
  ['after hold(false), no timer holds', `d.set(1e6, say); d.hold(false); d.set(1e5, say)`, ''],
  ['after hold(true), a pending one holds', `d.hold(false); d.set(30, say); d.hold(true)`, 'fired'],
])('%s the process open', async (_, body, stdout) => {
  const result = await runScript(
    'core',
    `import { Deadlines } from '@weir/core';
     const d = new Deadlines();
     const say = () => console.log('fired');
     ${body}`,
  );
  expect(result).toEqual({ code: 0, stdout, stderr: '' });
});
