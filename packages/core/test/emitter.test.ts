import { Emitter } from '@weir/core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { captureUncaught, flush, throwing } from '../../../test/support/index.js';

const newEmitter = () => new Emitter(['tick', 'error']);

test('each subscription is separate, even of one function', () => {
  const emitter = newEmitter();
  const listener = vi.fn();
  const [first, second] = [emitter.on('tick', listener), emitter.on('tick', listener)];
  emitter.emit('tick', 1);
  first();
  first();
  emitter.emit('tick', 2);
  expect([emitter.size, emitter.has('tick'), emitter.has('error')]).toEqual([1, true, false]);
  second();
  emitter.emit('tick', 3);
  expect([listener.mock.calls.flat(), emitter.size]).toEqual([[1, 1, 2], 0]);
});

test('an event reaches those who were subscribed when it was emitted', () => {
  const emitter = newEmitter();
  const heard = [];
  const off = emitter.on('tick', () => {
    off();
    emitter.on('tick', (n) => heard.push(`new ${n}`));
  });
  emitter.on('tick', (n) => heard.push(`old ${n}`));
  emitter.emit('tick', 1);
  emitter.emit('tick', 2);
  expect(heard).toEqual(['old 1', 'old 2', 'new 2']);
});

test('an event that a listener causes reaches everyone after the one that caused it', () => {
  const emitter = newEmitter();
  const heard = [];
  emitter.on('tick', (n) => n === 1 && emitter.emit('tick', 2));
  emitter.on('tick', (n) => heard.push(n));
  emitter.emit('tick', 1);
  expect(heard).toEqual([1, 2]);
});

test.each([
  [false, [2, 1]],
  [true, [1, 2]],
])('with isChange %s, the listener that causes an event finishes them as %j', (isChange, order) => {
  const emitter = newEmitter();
  const finished = [];
  emitter.on('tick', (n) => {
    if (n === 1) emitter.emit('tick', 2, isChange);
    finished.push(n);
  });
  emitter.emit('tick', 1, isChange);
  expect(finished).toEqual(order);
});

test('a listener that throws is reported as uncaught, and the next still runs', async () => {
  const uncaught = captureUncaught();
  const emitter = newEmitter();
  const next = vi.fn();
  emitter.on('tick', () => {
    throw new Error('broken');
  });
  emitter.on('tick', next);
  emitter.emit('tick', 1);
  await flush();
  expect([uncaught, next.mock.calls]).toEqual([[new Error('broken')], [[1]]]);
});

test('only an error that nobody listens to is logged', () => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const emitter = newEmitter();
  emitter.emit('tick', 1);
  emitter.emit('error', 'unheard');
  emitter.on('error', () => {});
  emitter.emit('error', 'heard');
  expect(log.mock.calls).toEqual([['unheard']]);
});

test('an error that cannot be logged is reported as uncaught, and later events are heard', async () => {
  const uncaught = captureUncaught();
  const log = vi.spyOn(console, 'error').mockImplementation(throwing(new Error('no logging')));
  onTestFinished(() => log.mockRestore());
  const emitter = newEmitter();
  const listener = vi.fn();
  emitter.on('tick', listener);
  emitter.emit('error', 'unheard');
  emitter.emit('tick', 1);
  await flush();
  expect([uncaught, listener.mock.calls]).toEqual([[new Error('no logging')], [[1]]]);
});

test('an unknown event or a missing listener is refused', () => {
  expect(() => newEmitter().on('tock', () => {})).toThrow('one of "tick", "error", got "tock"');
  expect(() => newEmitter().on('tick')).toThrow('listener must be a function');
});
