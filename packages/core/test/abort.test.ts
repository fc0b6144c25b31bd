import { EventEmitter } from 'node:events';
import { abortReason, LazySignal, watchAbort } from '@weir/core';
import { expect, test, vi } from 'vitest';
import { abortListeners, captureUncaught, flush } from '../../../test/support/index.js';

test('5,000 watchers share one listener, are told in order, and leave none', () => {
  const controller = new AbortController();
  const told = [];
  for (let i = 0; i < 5000; i++) watchAbort(controller.signal, (reason) => told.push(reason + i));
  expect(abortListeners(controller.signal)).toBe(1);
  controller.abort('stop');
  expect(told).toEqual(Array.from({ length: 5000 }, (_, i) => `stop${i}`));
  expect(abortListeners(controller.signal)).toBe(0);
});

test('the listener goes with the last watcher, and returns with the next', () => {
  const controller = new AbortController();
  const callback = vi.fn();
  const [first, second] = [1, 2].map((n) =>
    watchAbort(controller.signal, (reason) => callback(n, reason)),
  );
  first();
  first();
  expect(abortListeners(controller.signal)).toBe(1);
  second();
  expect(abortListeners(controller.signal)).toBe(0);
  watchAbort(controller.signal, (reason) => callback(3, reason));
  controller.abort('stop');
  expect(callback.mock.calls).toEqual([[3, 'stop']]);
});

test('a watcher that cancels another or throws does not disturb the rest', async () => {
  const uncaught = captureUncaught();
  const controller = new AbortController();
  const callback = vi.fn();
  watchAbort(controller.signal, () => {
    unwatch();
    throw new Error('broken');
  });
  const unwatch = watchAbort(controller.signal, () => callback('cancelled'));
  watchAbort(controller.signal, (reason) => callback('last', reason));
  controller.abort('stop');
  await flush();
  expect([callback.mock.calls, uncaught]).toEqual([[['last', 'stop']], [new Error('broken')]]);
});

test.each([true, false])('a lazy signal keeps its first reason (read before: %s)', (readBefore) => {
  const lazy = new LazySignal();
  const early = readBefore ? lazy.signal : undefined;
  lazy.abort('first');
  lazy.abort('second');
  const signal = early ?? lazy.signal;
  expect([signal.aborted, signal.reason, lazy.reason]).toEqual([true, 'first', 'first']);
  expect(lazy.signal).toBe(signal);
});

test('a polyfilled signal is heard, though it is not the `this` of its listeners', () => {
  const events = new EventEmitter();
  const signal = {
    aborted: false,
    reason: 'stop',
    addEventListener: (name, listener) => events.on(name, listener),
    removeEventListener: (name, listener) => events.off(name, listener),
  };
  const callback = vi.fn();
  watchAbort(signal as never, callback);
  events.emit('abort');
  expect([callback.mock.calls, events.listenerCount('abort')]).toEqual([[['stop']], 0]);
});

test('a signal with no reason gives one AbortError to all who ask', () => {
  const signal = Object.assign(new EventTarget(), { aborted: false });
  const watcher = vi.fn();
  watchAbort(signal, watcher);
  expect(abortReason(signal)).toBeUndefined();
  signal.aborted = true;
  signal.dispatchEvent(new Event('abort'));
  expect(abortReason(signal)).toBeInstanceOf(Error);
  expect(abortReason(signal).name).toBe('AbortError');
  expect(watcher.mock.calls[0][0]).toBe(abortReason(signal));
  expect(abortReason(AbortSignal.abort(null))).toBeNull();
});
