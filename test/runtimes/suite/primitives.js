import { BoundedQueue } from '@weir/bounded-queue';
import { CircuitBreaker, CircuitOpenError, consecutive } from '@weir/circuit-breaker';
import { Priority, PriorityQueue } from '@weir/priority-queue';
import { RateLimiter } from '@weir/rate-limiter';
import { ResourcePool } from '@weir/resource-pool';
import { retry } from '@weir/retry';
import { Semaphore, TimeoutError } from '@weir/semaphore';
import { equal, failureOf, sleep } from './harness.js';

export default {
  async 'a wait ends on timeout and on abort, and takes nothing with it'() {
    const semaphore = new Semaphore(1);
    const permit = await semaphore.acquire();
    equal((await failureOf(semaphore.acquire({ timeout: 5 }))) instanceof TimeoutError, true);

    const controller = new AbortController();
    const aborted = failureOf(semaphore.acquire({ signal: controller.signal }));
    controller.abort('stop');
    equal(await aborted, 'stop');
    permit.release();
    equal([semaphore.waiting, semaphore.available], [0, 1]);
  },

  async 'a timeout past 2^31 ms does not fire early'() {
    const queue = new BoundedQueue(0);
    const taken = queue.take({ timeout: 2 ** 32 });
    await sleep(20);
    await queue.put('item', { timeout: 0 });
    equal(await taken, 'item');
  },

  async 'a bounded queue delivers in order, then ends'() {
    const queue = new BoundedQueue(1);
    const producing = Promise.all([1, 2, 3].map((n) => queue.put(n))).then(() => queue.close());
    const received = [];
    for await (const item of queue) received.push(item);
    await producing;
    equal(received, [1, 2, 3]);
  },

  'a priority queue serves the larger priority first'() {
    const queue = new PriorityQueue();
    queue.push('low', Priority.Low);
    queue.push('high', Priority.High);
    equal([queue.pop(), queue.pop()], ['high', 'low']);
  },

  async 'retry aborts an attempt that runs too long, and tries again'() {
    const signals = [];
    function attempt({ attempt, signal }) {
      signals.push(signal);
      return attempt < 3 ? new Promise(() => {}) : 'done';
    }
    equal(await retry(attempt, { backoff: 0, runTimeout: 5 }), 'done');
    equal(signals[0].reason.code, 'WEIR_TIMEOUT');
  },

  async 'a breaker opens, and closes after a probe'() {
    const breaker = new CircuitBreaker({ trip: consecutive(1), cooldown: 20 });
    const refusals = [];
    breaker.on('state', ({ to }) => to === 'open' && refusals.push(failureOf(breaker.run(sleep))));
    await failureOf(breaker.run(() => Promise.reject(new Error('down'))));
    equal((await refusals[0]) instanceof CircuitOpenError, true);
    await breaker.ready();
    await breaker.run(() => {});
    equal(breaker.state, 'closed');
  },

  async 'a rate limiter holds back the call that is over its limit'() {
    const limiter = new RateLimiter({ limit: 2, interval: 30 });
    const start = performance.now();
    await Promise.all([1, 2, 3].map(() => limiter.acquire()));
    equal(performance.now() - start >= 30, true);
  },

  async 'a resource pool reuses a resource, and retires it when idle'() {
    let created = 0;
    const pool = new ResourcePool({ create: () => ++created, max: 1, idleTimeout: 10 });
    const retired = new Promise((resolve) => pool.on('destroy', resolve));
    equal(await Promise.all([pool.use((n) => n), pool.use((n) => n)]), [1, 1]);
    await retired;
    await pool.close();
    equal(pool.stats().destroyed, 1);
  },
};
