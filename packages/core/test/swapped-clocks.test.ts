import { Deadlines, nextTurn, now, resetClock, TimerHost } from '@weir/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { runScript } from '../../../test/support/index.js';

afterEach(() => {
  vi.useRealTimers();
  resetClock();
});

const reinstall = () => vi.useRealTimers().useFakeTimers();

test('time never steps back, and goes on at the pace of each new clock', () => {
  const times = [now()];
  for (const change of [() => vi.useFakeTimers(), reinstall, () => vi.clearAllTimers()]) {
    change();
    const start = now();
    vi.advanceTimersByTime(3_600_000);
    expect(now() - start).toBe(3_600_000);
    times.push(start, now());
  }
  vi.useRealTimers();
  times.push(now());
  expect(times).toEqual(times.toSorted((a, b) => a - b));
});

test('what a fake clock advances before its first reading counts', () => {
  const start = now();
  vi.useFakeTimers();
  vi.advanceTimersByTime(500);
  expect(Math.floor(now() - start)).toBe(500);
});

test('time follows fake timers that leave performance.now alone', () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const callback = vi.fn();
  new Deadlines().set(60_000, callback);
  vi.advanceTimersByTime(60_000);
  expect(callback).toHaveBeenCalledOnce();
});

describe.each([
  ['replaced', reinstall],
  ['cleared', () => vi.clearAllTimers()],
])('when fake timers are %s', (_, discard) => {
  test.each([
    ['a later deadline', (deadlines) => deadlines.set(20, () => {})],
    ['revive', (deadlines) => deadlines.revive()],
  ])('%s brings back the pending ones, on one timer', (_, touch) => {
    vi.useFakeTimers();
    const deadlines = new Deadlines();
    const callback = vi.fn();
    deadlines.set(10, callback);
    discard();
    touch(deadlines);
    touch(deadlines);
    vi.advanceTimersByTime(9);
    expect([vi.getTimerCount(), callback.mock.calls]).toEqual([1, []]);
    vi.advanceTimersByTime(1);
    expect(callback).toHaveBeenCalledOnce();
  });

  test('the host of a turn is known to be gone', () => {
    vi.useFakeTimers();
    nextTurn(() => {});
    const host = new TimerHost();
    expect(host.mayBeGone).toBe(false);
    discard();
    expect(host.mayBeGone).toBe(true);
  });
});

test('a real timer still fires after fake timers have come and gone', async () => {
  const deadlines = new Deadlines();
  const fired = new Promise((resolve) => deadlines.set(5, resolve, 'fired'));
  vi.useFakeTimers();
  deadlines.revive();
  vi.useRealTimers();
  expect(await fired).toBe('fired');
});

test("deadlines follow node:test's mock timers", async () => {
  const { stdout, stderr } = await runScript(
    'core',
    `import { mock } from 'node:test';
     import { Deadlines } from '@weir/core';
     mock.timers.enable({ apis: ['setTimeout'] });
     const deadlines = new Deadlines();
     for (const delay of [1, 500, 1001]) deadlines.set(delay, console.log, String(delay));
     mock.timers.tick(1000);`,
  );
  expect(stdout, stderr).toBe('1\n500');
});

test('no host is in doubt until the timers are swapped, and any is once a fake has kept a timer', async () => {
  vi.useRealTimers();
  vi.resetModules();
  const { TimerHost } = await import('@weir/core');
  new TimerHost();
  expect(TimerHost.anyMayBeGone).toBe(false);
  vi.useFakeTimers();
  expect(TimerHost.anyMayBeGone).toBe(true);
  new TimerHost();
  vi.useRealTimers();
  expect(TimerHost.anyMayBeGone).toBe(true);
});
