import { CircuitBreaker } from '@weir/circuit-breaker';
import { mapStream, Pool } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { equal, failureOf, sleep } from './harness.js';

export default {
  async 'the composed pool retries within its limit, and destroys its workers'() {
    let live = 0;
    let peak = 0;
    const pool = new Pool({
      maxWorkers: 3,
      worker: { create: () => (peak = Math.max(peak, ++live)), destroy: () => live-- },
      retry: { retries: 1, backoff: 1 },
      breaker: new CircuitBreaker(),
      whenOpen: 'hold',
      rateLimit: new RateLimiter({ limit: 5, interval: 5 }),
    });
    const task = (n) => async (context) => {
      await sleep(2);
      if (n === 4 && context.attempt === 1) throw new Error('once');
      return n;
    };
    const numbers = [0, 1, 2, 3, 4, 5, 6, 7];
    equal(await Promise.all(numbers.map((n) => pool.run(task(n)))), numbers);
    await pool.close();
    equal([peak, live, pool.stats().retries], [3, 0, 1]);
  },

  async "a run timeout aborts the task's signal"() {
    const pool = new Pool({ runTimeout: 5 });
    const untilAborted = ({ signal }) => new Promise((end) => (signal.onabort = end));
    equal((await failureOf(pool.run(untilAborted))).code, 'WEIR_TIMEOUT');
    await pool.close();
  },

  async 'a task that resubmits itself does not starve timers'() {
    const pool = new Pool();
    let fired = false;
    setTimeout(() => (fired = true), 10);
    const giveUp = performance.now() + 10_000;
    while (!fired && performance.now() < giveUp) await pool.run(() => {});
    equal(fired, true);
  },

  async 'a stream of results keeps the order of its input'() {
    const results = [];
    const echo = (ms) => sleep(ms).then(() => ms);
    for await (const result of mapStream([9, 1, 5], echo)) results.push(result);
    equal(results, [9, 1, 5]);
  },
};
