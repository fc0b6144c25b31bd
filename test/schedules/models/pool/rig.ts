import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { aimd, doubling, Pool } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { RESOURCE_OPTIONS, Resources } from '../resources.js';
import { overhear } from './listeners.js';
import { forgetStores } from './stores.js';

/** Options that go to the pool as they are. */
const DIRECT = {
  idleTimeout: [0, 20],
  queueSize: [0, 1, 1, 2, 3],
  whenFull: ['reject', 'drop-oldest', 'drop-lowest'],
  maxBlocked: [1],
  agingInterval: [10, Infinity],
  gracePeriod: [0, 20, 30],
  maxPerKey: [1, 1, 2],
  order: ['lifo', 'fair'],
  runTimeout: [20],
  queueTimeout: [30],
  submitTimeout: [20],
  timeSlice: [0, Infinity],
  timings: [true],
  paused: [true],
};

export const POOL_OPTIONS = {
  ...DIRECT,
  ...RESOURCE_OPTIONS,
  maxWorkers: [1, 1, 3],
  minWorkers: [1],
  worker: ['prompt', 'slow', 'slow', 'flaky', 'flaky'],
  whenOpen: ['reject', 'hold', 'hold'],
  probes: [2],
  rate: [1, 2],
  retries: [1, 2],
  scaling: ['erratic', 'aimd', 'doubling'],
  listening: ['always', 'always', 'always', 'sometimes'],
  twin: [true],
  tracing: [true],
};

export const RATE_INTERVAL = 30;
export const BACKOFF = 10;

/** A pool with the chosen options, and the things that it is given. */
export class Rig {
  /** The breaker's tickets, each with the first verdict that it got. */
  tickets = [];
  /** When the breaker last said that it would admit nothing. */
  shutAt = -1;
  #controller = new AbortController();

  constructor(world, options, { inUse, onError }) {
    this.world = world;
    this.maxWorkers = options.maxWorkers ?? 2;
    const { worker, whenOpen, rate, retries, scaling, minWorkers } = options;
    const limits = { total: () => this.maxWorkers, inUse };
    this.resources = worker && new Resources(world, worker, options, limits);
    this.limiter = rate && new RateLimiter({ limit: rate, interval: RATE_INTERVAL });
    this.pool = new Pool({
      ...Object.fromEntries(Object.keys(DIRECT).map((name) => [name, options[name]])),
      minWorkers,
      maxWorkers: this.maxWorkers,
      worker: this.resources?.poolOptions,
      whenOpen,
      breaker: whenOpen && this.#spyOnBreaker(options),
      rateLimit: this.limiter,
      retry: retries && { retries, backoff: BACKOFF },
      scaling: scaling && this.#policy(scaling),
      signal: this.#controller.signal,
      onError,
    });
    overhear(world, this.pool);
  }

  abort() {
    this.#controller.abort('The pool was aborted');
  }

  resize(dice) {
    const { pool, world } = this;
    const size = 1 + dice.below(4);
    if (size >= pool.minWorkers && dice.chance(0.8)) {
      world.log('maxWorkers =', size);
      pool.maxWorkers = this.maxWorkers = size;
    } else if (size - 1 <= pool.maxWorkers) {
      world.log('minWorkers =', size - 1);
      pool.minWorkers = size - 1;
    }
  }

  /** Whether a task that has a free place may still have to wait at a gate, or for a worker. */
  get delaying() {
    return this.breaker?.available === 0 || this.limiter?.waiting > 0 || this.resources?.delaying;
  }

  checkEnd() {
    this.resources?.checkEnd();
    forgetStores();
    // The breaker's own listener keeps a timer until its cooldown ends.
    this.breaker?.reset();
  }

  #spyOnBreaker({ probes, listening }) {
    const { world, tickets } = this;
    const breaker = (this.breaker = new CircuitBreaker({
      trip: consecutive(probes ?? 1),
      cooldown: 20,
      probes,
      probeTimeout: 30,
      isFailure: () => (world.hook('isFailure'), true),
    }));
    if (listening)
      breaker.on('state', ({ to }) => (world.log('breaker', to), world.hook('breaker')));
    const noteIfShut = (available) => {
      if (available === 0) this.shutAt = world.now;
      return available;
    };
    return {
      get available() {
        return noteIfShut(breaker.available);
      },
      get retryAfter() {
        return breaker.retryAfter;
      },
      ready: (options) => breaker.ready(options),
      tryAcquire() {
        const real = breaker.tryAcquire();
        if (!real) return undefined;
        const ticket = { verdict: undefined, attempt: undefined };
        tickets.push(ticket);
        const report =
          (verdict) =>
          (...error) => {
            ticket.verdict ??= verdict;
            real[verdict](...error);
          };
        return { success: report('success'), failure: report('failure'), ignore: report('ignore') };
      },
    };
  }

  #policy(name) {
    if (name !== 'erratic') return name === 'aimd' ? aimd() : doubling({ interval: 25 });
    const dice = this.world.dice.fork();
    const answer = () => (this.world.hook('scaling'), dice.maybe(0.5, [0, 1, 2, 3, 9]));
    return () => ({ initial: 1, interval: 25, onSample: answer, onTick: answer });
  }
}
