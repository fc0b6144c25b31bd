import { expect, test, vi } from 'vitest';
import {
  advance,
  captureUncaught,
  flush,
  seededRandom,
  useFakeTime,
} from '../../../test/support/index.js';
import { changesOf, fail, fragile, opened } from './helpers.js';

useFakeTime();

test('half-open is announced on time, with no call', async () => {
  const changes = changesOf(opened());
  await advance(999);
  expect(changes).toEqual([]);
  await advance(1);
  expect(changes).toEqual(['open > half-open']);
});

test('a new listener is not told of a cooldown that had already ended', async () => {
  const breaker = opened();
  await advance(5000);
  const changes = changesOf(breaker);
  await advance(5000);
  expect([breaker.state, changes]).toEqual(['half-open', []]);
});

test('the last listener takes the timer with it', () => {
  const unsubscribe = opened().on('state', () => {});
  expect(vi.getTimerCount()).toBe(1);
  unsubscribe();
  expect(vi.getTimerCount()).toBe(0);
});

test('isolate and reset announce only real changes', () => {
  const breaker = fragile();
  const changes = changesOf(breaker);
  breaker.reset();
  fail(breaker);
  breaker.isolate();
  breaker.reset();
  expect(changes).toEqual(['closed > open', 'open > closed']);
});

test('a change made by one listener reaches the next in order', () => {
  const breaker = fragile();
  breaker.on('state', ({ to }) => to === 'open' && breaker.reset());
  const changes = changesOf(breaker);
  fail(breaker);
  expect(changes).toEqual(['closed > open', 'open > closed']);
});

test('a listener that throws is reported as uncaught, and disturbs nothing', async () => {
  const uncaught = captureUncaught();
  const breaker = fragile();
  breaker.on('state', () => {
    throw 'bug';
  });
  const changes = changesOf(breaker);
  await expect(breaker.run(() => Promise.reject('down'))).rejects.toBe('down');
  await flush();
  expect([uncaught, changes]).toEqual([['bug'], ['closed > open']]);
});

test('under random use, listening changes nothing and `available` tells the truth', () => {
  const play = (listen) => {
    const random = seededRandom(3);
    const pick = (count) => Math.floor(random() * count);
    const breaker = fragile({ probes: 2, probeTimeout: 150, cooldown: (times) => 40 + times });
    if (listen) changesOf(breaker);
    const tickets = [];
    const log = [];
    for (let step = 0; step < 3000; step++) {
      const action = pick(100);
      if (action < 25) vi.advanceTimersByTime(pick(100));
      else if (action < 60) {
        const { available, retryAfter, state } = breaker;
        const ticket = breaker.tryAcquire();
        expect(ticket !== undefined).toBe(available > 0);
        if (ticket) tickets.push(ticket);
        log.push([state, available, retryAfter]);
      } else if (action < 96) {
        tickets.splice(pick(tickets.length), 1)[0]?.[['success', 'failure', 'ignore'][pick(3)]]();
      } else if (action < 97) breaker.isolate();
      else breaker.reset();
    }
    return { log, stats: breaker.stats() };
  };
  const unheard = play(false);
  expect(unheard.stats.opened).toBeGreaterThan(50);
  expect(play(true)).toEqual(unheard);
});
