import { RateLimiter } from '@weir/rate-limiter';
import { expect, test, vi } from 'vitest';
import { seededRandom, useFakeTime } from '../../../test/support/index.js';

useFakeTime();

// Every limit from 1 to 6 divides it, so that spread starts fall on whole milliseconds.
const INTERVAL = 60;

/** The rules, checked against the full history of starts. */
class Model {
  limit = 4;
  pausedUntil = 0;
  starts = [];
  line = [];

  constructor(spread) {
    this.spread = spread;
  }

  room() {
    const time = performance.now();
    const last = this.starts.at(-1);
    if (time < this.pausedUntil) return 0;
    if (this.spread && last && time < last.time + (last.weight * INTERVAL) / this.limit) return 0;
    const recent = this.starts.filter((start) => start.time > time - INTERVAL);
    return Math.max(0, this.limit - recent.reduce((sum, start) => sum + start.weight, 0));
  }

  start(weight) {
    this.starts.push({ time: performance.now(), weight });
  }
}

test.each([false, true])(
  'no start is early or out of turn, and none is late (spread: %s)',
  (spread) => {
    let started = 0;
    for (let seed = 1; seed <= 20; seed++) {
      const random = seededRandom(seed);
      const upTo = (most) => 1 + Math.floor(random() * most);
      const limiter = new RateLimiter({ limit: 4, interval: INTERVAL, spread });
      const model = new Model(spread);
      const faults = [];
      const check = (holds, fault) => holds || faults.push(`${fault} at ${performance.now()}`);

      const checkAtRest = () => {
        const [head] = model.line;
        const room = model.room();
        check(!head || head.weight > room, 'waits while a start is allowed');
        check(limiter.waiting === model.line.length, 'wrong `waiting`');
        check(
          limiter.available === (head ? 0 : spread ? Math.min(room, 1) : room),
          'wrong `available`',
        );
        check(vi.getTimerCount() === (head ? 1 : 0), 'wrong number of timers');
      };
      const queue = () => {
        const call = { weight: upTo(upTo(model.limit)), controller: new AbortController() };
        model.line.push(call);
        const start = () => {
          check(model.line.shift() === call, 'out of turn');
          check(call.weight <= model.room(), 'too early');
          model.start(call.weight);
        };
        limiter.run(start, { weight: call.weight, signal: call.controller.signal }).catch(() => {});
      };
      const wait = () => {
        for (let ms = upTo(50); ms > 0; ms--) {
          vi.advanceTimersByTime(1);
          checkAtRest();
        }
      };
      const tryAcquire = () => {
        const weight = upTo(model.limit);
        const allowed = model.line.length === 0 && weight <= model.room();
        check(limiter.tryAcquire(weight) === allowed, 'wrong `tryAcquire`');
        if (allowed) model.start(weight);
      };
      const abort = () => model.line.splice(upTo(model.line.length) - 1, 1)[0]?.controller.abort();
      const pause = () => {
        const ms = upTo(30);
        model.pausedUntil = Math.max(model.pausedUntil, performance.now() + ms);
        limiter.pauseFor(ms);
      };
      const resize = () => {
        model.limit = upTo(6);
        model.line = model.line.filter((call) => call.weight <= model.limit);
        limiter.limit = model.limit;
      };

      const actions = [queue, queue, queue, wait, wait, wait, tryAcquire, abort, pause, resize];
      for (let step = 0; step < 200; step++) {
        actions[upTo(actions.length) - 1]();
        checkAtRest();
      }
      limiter.close();
      expect(faults, `seed ${seed}`).toEqual([]);
      started += model.starts.length;
    }
    expect(started).toBeGreaterThan(500);
  },
);
