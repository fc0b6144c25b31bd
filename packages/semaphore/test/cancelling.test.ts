import { Semaphore, TimeoutError } from '@weir/semaphore';
import { expect, test, vi } from 'vitest';
import { abortListeners, advance, flush, track, useFakeTime } from '../../../test/support/index.js';

useFakeTime();

function heldSemaphore() {
  const semaphore = new Semaphore(1);
  return { semaphore, permit: semaphore.tryAcquire(), controller: new AbortController() };
}

test('an aborted signal rejects even when there is room', async () => {
  const semaphore = new Semaphore(1);
  await expect(semaphore.acquire({ signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
  expect(semaphore.available).toBe(1);
});

test('a timeout of 0 succeeds only at once', async () => {
  const semaphore = new Semaphore(1);
  await semaphore.acquire({ timeout: 0 });
  const second = semaphore.acquire({ timeout: 0 });
  expect(semaphore.waiting).toBe(0);
  await expect(second).rejects.toBeInstanceOf(TimeoutError);
});

test('waits that timed out leave nothing in line', async () => {
  const { semaphore, permit } = heldSemaphore();
  const waits = Array.from({ length: 1000 }, () => track(semaphore.acquire({ timeout: 10 })));
  await advance(10);
  expect(waits.every(({ error }) => error instanceof TimeoutError)).toBe(true);
  permit.release();
  expect(semaphore.waiting).toBe(0);
  expect(semaphore.tryAcquire()).toBeDefined();
});

test.each([
  ['abort', 'release', 'rejected', 1],
  ['release', 'abort', 'fulfilled', 0],
  ['expire', 'release', 'rejected', 1],
  ['release', 'expire', 'fulfilled', 0],
])('%s then %s in one tick leaves the waiter %s', async (first, second, state, available) => {
  const { semaphore, permit, controller } = heldSemaphore();
  const wait = track(semaphore.acquire({ signal: controller.signal, timeout: 5 }));
  const steps = {
    abort: () => controller.abort(),
    expire: () => vi.advanceTimersByTime(5),
    release: permit.release,
  };
  steps[first]();
  steps[second]();
  await flush();
  expect([wait.state, semaphore.available]).toEqual([state, available]);
});

test('aborting the head waiter admits the smaller one behind it', async () => {
  const semaphore = new Semaphore(8);
  const controller = new AbortController();
  semaphore.tryAcquire(5);
  track(semaphore.acquire({ weight: 6, signal: controller.signal }));
  const small = track(semaphore.acquire({ weight: 2 }));
  controller.abort();
  await flush();
  expect([small.state, semaphore.available]).toEqual(['fulfilled', 1]);
});

test('a permit freed by an abort skips the waiters on that signal', async () => {
  const { semaphore, permit, controller } = heldSemaphore();
  controller.signal.addEventListener('abort', permit.release);
  const sharing = track(semaphore.acquire({ signal: controller.signal }));
  const other = track(semaphore.acquire());
  controller.abort('stop');
  await flush();
  expect([sharing.error, other.state]).toEqual(['stop', 'fulfilled']);
});

test.each(['abort', 'timeout', 'grant', 'clear', 'close'])(
  'waiters share one listener and one timer, and leave neither after %s',
  async (ending) => {
    const { semaphore, controller } = heldSemaphore();
    const { signal } = controller;
    const waits = Array.from({ length: 2000 }, () =>
      track(semaphore.acquire({ signal, timeout: 50 })),
    );
    expect([abortListeners(signal), vi.getTimerCount()]).toEqual([1, 1]);
    if (ending === 'abort') controller.abort();
    else if (ending === 'timeout') await advance(50);
    else if (ending === 'grant') semaphore.capacity = Infinity;
    else semaphore[ending]();
    await flush();
    expect([abortListeners(signal), vi.getTimerCount()]).toEqual([0, 0]);
    expect(waits.some(({ state }) => state === 'pending')).toBe(false);
  },
);

test('a timeout of 40 days does not fire early', async () => {
  const { semaphore } = heldSemaphore();
  const timeout = 40 * 86_400_000;
  const wait = track(semaphore.acquire({ timeout }));
  await advance(timeout - 1);
  expect(wait.state).toBe('pending');
  await advance(1);
  expect(wait.error).toBeInstanceOf(TimeoutError);
});
