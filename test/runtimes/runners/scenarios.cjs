// Tests as a user would write them, for any runner. Each object is made once, at module level, and
// must serve a test after an earlier one has left its timers on a clock that no longer runs.
const assert = require('node:assert/strict');
const { BoundedQueue } = require('@weir/bounded-queue');
const { CircuitBreaker, consecutive } = require('@weir/circuit-breaker');
const { adaptive, map, Pool } = require('@weir/pool');
const { PriorityQueue } = require('@weir/priority-queue');
const { RateLimiter } = require('@weir/rate-limiter');
const { ResourcePool } = require('@weir/resource-pool');
const { retry, RetryBudget, withTimeout } = require('@weir/retry');
const { Semaphore } = require('@weir/semaphore');

const HOUR = 3_600_000;
const noop = () => {};
const never = () => new Promise(noop);
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const untilAborted = ({ signal }) => new Promise((resolve) => (signal.onabort = resolve));
const abandon = (promise) => void promise.catch(noop);
const timesOut = (promise) => assert.rejects(promise, { code: 'WEIR_TIMEOUT' });
const failOnce = ({ attempt }) => (attempt === 1 ? Promise.reject(new Error('once')) : attempt);
const limiter = () => new RateLimiter({ limit: 1, interval: 20 });
const breaker = () => new CircuitBreaker({ trip: consecutive(1), cooldown: 20 });

/** Runs promise callbacks without `nextTick` or a timer, either of which may be fake. */
async function flush() {
  for (let i = 0; i < 50; i++) await undefined;
}

/** `leave` ends with a timer pending or a time recorded. `use` settles only if time then works. */
const SUBJECTS = {
  "a pool's delays": {
    make: () => new Pool(),
    leave: (pool) => abandon(pool.run(noop, { delay: 10 })),
    use: (pool) => pool.run(failOnce, { delay: 20, retry: { backoff: 20 } }),
  },
  "a pool's scaling policy": {
    make: () => new Pool({ scaling: () => ({ initial: 1, interval: 20, onTick: () => 2 }) }),
    leave: (pool) => abandon(pool.run(untilAborted)),
    async use(pool) {
      await pool.run(noop);
      // Or it would tick on through the hours that later tests fake.
      await pool.close({ mode: 'abort' });
    },
  },
  "a pool's rate limit": {
    make: () => new Pool({ rateLimit: limiter() }),
    leave: (pool) => [1, 2].forEach(() => abandon(pool.run(noop))),
    use: (pool) => pool.run(noop),
  },
  "a key's rate limit": {
    make: () => new Pool({ perKey: () => ({ rateLimit: limiter() }) }),
    leave: (pool) => [1, 2].forEach(() => abandon(pool.run(noop, { key: 'a' }))),
    use: (pool) => pool.run(noop, { key: 'a' }),
  },
  "a pool's breaker": {
    make: () => new Pool({ breaker: breaker(), whenOpen: 'hold' }),
    async leave(pool) {
      await pool.run(failOnce).catch(noop);
      abandon(pool.run(noop));
    },
    use: (pool) => pool.run(noop),
  },
  'a semaphore': {
    make: () => new Semaphore(1),
    leave: (semaphore) => [1, 2].forEach(() => abandon(semaphore.acquire({ timeout: 10 }))),
    use: (semaphore) => timesOut(semaphore.acquire({ timeout: 20 })),
  },
  'a lingering batch': {
    make: () => new BoundedQueue(5),
    leave(queue) {
      queue.tryPut(1);
      abandon(queue.takeBatch(5, { linger: 20 }));
    },
    async use(queue) {
      const taken = queue.take();
      while (queue.size > 0) await sleep(5);
      await Promise.all([taken, queue.put(2)]);
    },
  },
  'a rate limiter': {
    make: limiter,
    leave: (limiter) => [1, 2].forEach(() => abandon(limiter.acquire())),
    use: (limiter) => limiter.acquire(),
  },
  'a breaker': {
    make: breaker,
    leave(breaker) {
      breaker.tryAcquire().failure();
      abandon(breaker.ready());
    },
    use: (breaker) => breaker.ready(),
  },
  'a resource pool': {
    make: () => new ResourcePool({ create: () => ({}), max: 1, idleTimeout: 20 }),
    leave: (pool) => pool.use(noop),
    async use(pool) {
      await pool.use(noop);
      while (pool.stats().idle > 0) await sleep(5);
    },
  },
  'a retry budget': {
    make: () => new RetryBudget({ ratio: 0, minPerSecond: 50 }),
    leave(budget) {
      while (budget.tryWithdraw());
    },
    async use(budget) {
      while (budget.available === 0) await sleep(5);
    },
  },
  'a priority queue': {
    make: () => new PriorityQueue(),
    leave: (queue) => queue.push('first'),
    async use(queue) {
      queue.push('second');
      assert.equal(queue.pop(), 'first');
    },
  },
};

/** `timers` has the runner's `install`, `uninstall`, `clear` and `advance`. */
module.exports = function defineTests(test, timers) {
  async function advance(ms) {
    await timers.advance(ms);
    await flush();
  }

  async function onFakeTime(body) {
    timers.install();
    try {
      await body();
    } finally {
      timers.uninstall();
    }
  }

  /** How much fake time `promise` takes to resolve. */
  async function timeOf(promise) {
    let settled = false;
    abandon(promise.finally(() => (settled = true)));
    let elapsed = 0;
    for (await advance(0); !settled && elapsed < 200; elapsed++) await advance(1);
    assert.ok(settled, 'Did not settle');
    await promise;
    return elapsed;
  }

  for (const [name, { make, leave, use }] of Object.entries(SUBJECTS)) {
    const [toReal, toFake, cleared] = [make(), make(), make()];
    async function leaveLate(subject) {
      await advance(HOUR);
      await leave(subject);
      await flush();
    }

    test(`${name}, on real timers after fake ones`, async () => {
      await onFakeTime(() => leaveLate(toReal));
      await use(toReal);
    });

    test(`${name}, on new fake timers`, async () => {
      await onFakeTime(() => leaveLate(toFake));
      await onFakeTime(() => timeOf(use(toFake)));
    });

    test(`${name}, after all timers are cleared`, () =>
      onFakeTime(async () => {
        await leaveLate(cleared);
        timers.clear();
        await timeOf(use(cleared));
      }));
  }

  const pool = new Pool({ scaling: adaptive(), worker: { create: () => ({}) } });

  test("a pool's time slice ends with the fake timers that it began on", async () => {
    await onFakeTime(() => pool.run(noop));
    await sleep(30);
    await pool.run(noop);
    for (let i = 0; i < 2; i++) {
      await onFakeTime(async () => {
        await advance(HOUR);
        await pool.run(noop);
        timers.clear();
        await advance(2 * HOUR);
        await pool.run(noop);
      });
    }
    assert.deepEqual([...(await map([1, 2], (n) => n * 2))], [2, 4]);
  });

  test('a backoff and a timeout fire exactly on time', () =>
    onFakeTime(async () => {
      assert.equal(await timeOf(retry(failOnce, { backoff: 100 })), 100);
      assert.equal(await timeOf(retry(failOnce, { backoff: 1 })), 1);
      assert.equal(await timeOf(timesOut(withTimeout(never, 50))), 50);
    }));

  test('one long step fires every timeout that it passes, and no other', () =>
    onFakeTime(async () => {
      const queue = new BoundedQueue(0);
      for (const timeout of [100, 500, 1001]) abandon(queue.take({ timeout }));
      await advance(1000);
      assert.equal(queue.waitingTakes, 1);
    }));

  test('time passes for an object that has no timer', () =>
    onFakeTime(async () => {
      const rate = limiter();
      rate.tryAcquire();
      await advance(19);
      assert.equal(rate.available, 0);
      await advance(1);
      assert.equal(rate.available, 1);
    }));
};
