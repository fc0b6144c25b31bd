// Each path runs one route, on objects that are made at the top level and shared by all requests.
import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { adaptive, map, Pool } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { ResourcePool } from '@weir/resource-pool';
import { Semaphore } from '@weir/semaphore';
import context from '../suite/context.js';
import dispose from '../suite/dispose.js';
import { failureOf, runChecks, sleep } from '../suite/harness.js';
import poolChecks from '../suite/pool.js';
import primitives from '../suite/primitives.js';

const create = () => sleep(1).then(() => ({}));
const work = () => sleep(15).then(() => 'done');
const never = () => new Promise(() => {});
const rate = () => new RateLimiter({ limit: 1, interval: 30 });

const pool = new Pool({ maxWorkers: 1, runTimeout: 5000 });
const composed = new Pool({ worker: { create }, scaling: adaptive(), rateLimit: rate() });
const semaphore = new Semaphore(1);
const limiter = rate();
const breaker = new CircuitBreaker({ trip: consecutive(1), cooldown: 30 });
const resources = new ResourcePool({ create, max: 1, idleTimeout: 20 });
const warm = new ResourcePool({ create: () => ({}), min: 1, max: 1, maxLifetime: 60_000 });
const full = new Semaphore(1);
full.tryAcquire();

const routes = {
  primitives: () => runChecks(primitives),
  'pool-checks': () => runChecks(poolChecks),
  context: () => runChecks(context),
  dispose: () => runChecks(dispose),

  pool: () => pool.run(work),
  composed: () => composed.run(work),
  'own-pool': () => new Pool({ rateLimit: limiter }).run(() => semaphore.runExclusive(work)),
  map: async () => (await map([1, 2], work))[1],
  semaphore: () => semaphore.runExclusive(work),
  limiter: () => limiter.run(work),
  resources: () => resources.use(work),
  warm: () => warm.use(work),
  async breaker() {
    breaker.tryAcquire()?.failure();
    await breaker.ready();
    return 'done';
  },
  timeout: () => failureOf(full.acquire({ timeout: 20 })).then(() => 'done'),

  // Ends while timers of its own are pending.
  async leave() {
    await composed.run(() => {});
    void failureOf(composed.run(work));
    void limiter.acquire().then(never);
    void limiter.acquire().then(never);
    void failureOf(full.acquire({ timeout: 10 }));
    return 'done';
  },

  // These two overlap for certain: `hold` keeps the pool's one worker until a task is queued.
  hold: () =>
    pool.run(async () => {
      while (pool.stats().queued === 0) await sleep(1);
      return 'done';
    }),
  async queue() {
    while (pool.stats().running === 0) await sleep(1);
    return pool.run(work);
  },
};

export default {
  async fetch({ url }) {
    try {
      return Response.json(await routes[new URL(url).pathname.slice(1)]());
    } catch (error) {
      return Response.json(String(error));
    }
  },
};
