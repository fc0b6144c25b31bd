import type { Group } from '../harness/workload.js';
import { allRan, type Caller, floor, serial, type Task, under } from '../loads/calls.js';

const weirBreaker: Caller = {
  name: 'Weir',
  role: 'weir',
  async make() {
    const { CircuitBreaker } = await import('@weir/circuit-breaker');
    const breaker = new CircuitBreaker();
    return (task) => breaker.run(task);
  },
};

const cockatielBreaker: Caller = {
  name: 'cockatiel',
  role: 'peer',
  async make() {
    const { circuitBreaker, ConsecutiveBreaker, handleAll } = await import('cockatiel');
    const breaker = new ConsecutiveBreaker(5);
    const policy = circuitBreaker(handleAll, { halfOpenAfter: 10_000, breaker });
    return (task) => policy.execute(task);
  },
};

const opossum: Caller = {
  name: 'opossum',
  role: 'peer',
  operations: 200_000,
  async make() {
    const { default: CircuitBreaker } = await import('opossum');
    // By default it also times each call out and keeps percentiles, which the others do not.
    const options = { timeout: false, rollingPercentilesEnabled: false, enableSnapshots: false };
    const breaker = new CircuitBreaker((task: Task) => task(), options as object);
    return (task) => breaker.fire(task);
  },
};

const weirRetry: Caller = {
  name: 'Weir',
  role: 'weir',
  async make() {
    const { retry } = await import('@weir/retry');
    return (task) => retry(task);
  },
};

const cockatielRetry: Caller = {
  name: 'cockatiel',
  role: 'peer',
  async make() {
    const { ExponentialBackoff, handleAll, retry } = await import('cockatiel');
    const policy = retry(handleAll, { maxAttempts: 3, backoff: new ExponentialBackoff() });
    return (task) => policy.execute(task);
  },
};

const pRetry: Caller = {
  name: 'p-retry',
  role: 'peer',
  async make() {
    const { default: retry } = await import('p-retry');
    return (task) => retry(task);
  },
};

export const resilience: Group = {
  name: 'resilience',
  title: 'Circuit breaker and retry',
  workloads: [
    {
      name: 'breaker.run, serial',
      operations: 500_000,
      sides: under(serial, [weirBreaker, cockatielBreaker, opossum, floor]),
      targets: [{ versus: 'cockatiel', atLeast: 1 }],
      check: allRan,
    },
    {
      name: 'retry, first attempt succeeds, serial',
      operations: 500_000,
      sides: under(serial, [weirRetry, cockatielRetry, pRetry, floor]),
      targets: [{ versus: 'cockatiel', atLeast: 1 }],
      check: allRan,
    },
  ],
};
