import { CircuitBreaker } from '@weir/circuit-breaker';
import { RateLimiter } from '@weir/rate-limiter';
import { ResourcePool } from '@weir/resource-pool';
import { retry, withTimeout } from '@weir/retry';
import { Semaphore } from '@weir/semaphore';
import { equal, failureOf, sleep } from './harness.js';

async function failLater() {
  await sleep(1);
  throw new Error('failed');
}

const CALLS = {
  runExclusive: () => new Semaphore(1).runExclusive(failLater),
  retry: () => retry(failLater, { retries: 1, backoff: 1 }),
  withTimeout: () => withTimeout(failLater, 60_000),
  'breaker.run': () => new CircuitBreaker().run(failLater),
  'limiter.run': () => new RateLimiter({ limit: 1, interval: 1 }).run(failLater),
  use: () => new ResourcePool({ create: () => ({}), max: 1 }).use(failLater),
};

export default Object.fromEntries(
  Object.entries(CALLS).map(([name, call]) => [
    `the async stack of an error inside ${name} names the caller`,
    async () => {
      async function theCaller() {
        await call();
      }
      const { stack } = await failureOf(theCaller());
      equal(stack.includes('theCaller'), true);
    },
  ]),
);
