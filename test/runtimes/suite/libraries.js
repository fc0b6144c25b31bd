// Weir beside libraries that change what it is given, or how it is reached.
import { markRaw, reactive } from '@vue/reactivity';
import { BoundedQueue } from '@weir/bounded-queue';
import { CircuitBreaker } from '@weir/circuit-breaker';
import { map, mapStream, Pool, TaskGroup } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { ResourcePool } from '@weir/resource-pool';
import { hedge, retry, withTimeout } from '@weir/retry';
import { Semaphore } from '@weir/semaphore';
import ReactNativeAbortController from 'abort-controller';
import { equal, failureOf, sleep } from './harness.js';

globalThis.AbortController = ReactNativeAbortController;

const never = () => new Promise(() => {});
const untilAborted = ({ signal }) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));

const ABORTABLE = {
  acquire(signal) {
    const semaphore = new Semaphore(1);
    semaphore.tryAcquire();
    return semaphore.acquire({ signal });
  },
  take: (signal) => new BoundedQueue(1).take({ signal }),
  values: (signal) => new BoundedQueue(1).values({ signal }).next(),
  ready(signal) {
    const breaker = new CircuitBreaker();
    breaker.isolate();
    return breaker.ready({ signal });
  },
  'a rate limit'(signal) {
    const limiter = new RateLimiter({ limit: 1, interval: 60_000 });
    limiter.tryAcquire();
    return limiter.acquire({ signal });
  },
  'a lease': (signal) => new ResourcePool({ create: never, max: 1 }).acquire({ signal }),
  retry: (signal) => retry(untilAborted, { signal }),
  'a backoff': (signal) => retry(() => Promise.reject('again'), { signal, backoff: 60_000 }),
  hedge: (signal) => hedge(untilAborted, { signal, delay: 60_000 }),
  withTimeout: (signal) => withTimeout(untilAborted, 60_000, { signal }),
  'pool.run': (signal) => new Pool().run(untilAborted, { signal }),
  map: (signal) => map([1], (_, context) => untilAborted(context), { signal }),
  async mapStream(signal) {
    for await (const result of mapStream([1], (_, context) => untilAborted(context), { signal })) {
      return result;
    }
  },
  async 'a group'(signal) {
    const group = new TaskGroup({ signal });
    group.spawn(untilAborted);
    await group.wait();
  },
};

const aborts = Object.entries(ABORTABLE).map(([name, call]) => [
  `React Native: ${name} rejects with AbortError, aborted during the call or before it`,
  async () => {
    const controller = new AbortController();
    const during = failureOf(call(controller.signal));
    await sleep(1);
    controller.abort();
    equal((await during)?.name, 'AbortError');
    equal((await failureOf(call(controller.signal)))?.name, 'AbortError');
  },
]);

export default {
  ...Object.fromEntries(aborts),

  async "React Native: a task's own signal has its reason"() {
    let seen;
    const task = (context) => untilAborted(context).catch((reason) => (seen = reason));
    await failureOf(new Pool({ runTimeout: 1 }).run(task));
    await sleep(1);
    equal(seen?.code, 'WEIR_TIMEOUT');
  },

  async 'Vue: an instance marked raw works inside reactive state'() {
    const state = reactive({ pool: markRaw(new Pool()), semaphore: markRaw(new Semaphore(1)) });
    equal(await state.pool.run(() => state.semaphore.runExclusive(() => 'ran')), 'ran');
  },
};
