import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { RateLimiter } from '@weir/rate-limiter';
import { Quota } from '../quota.js';
import { Remote } from './remote.js';

const WINDOW = { limit: 3, interval: 30 };
const BUCKET = { ...WINDOW, burst: 3 };

/** For each value of the option `rate`, its limiters by name. '' stands for no name. */
const RATES = {
  custom: { '': WINDOW },
  window: { '': WINDOW },
  bucket: { '': BUCKET },
  spread: { '': { ...WINDOW, spread: true } },
  named: { requests: { limit: 3, interval: 45 }, tokens: BUCKET },
};

export const weightIn = (cost, name) =>
  typeof cost === 'number' ? (name === '' ? cost : undefined) : cost?.[name];

/** The gates of the pool or of one key: what the pool is given, and what they should allow. */
export class Gates {
  /** The attempts that have passed, less those known to have ended. */
  #attempts = [];
  #limiters = {};
  #tickets = { taken: 0, reported: 0, used: 0 };
  /** A hint's pause surely lasts until the first, and may last until the second. */
  pausedUntil = 0;
  mayPauseUntil = 0;

  constructor(world, name, options) {
    Object.assign(this, { world, name, options });
    this.quotas = Object.entries(RATES[options.rate] ?? {}).map(([name, settings]) => [
      name,
      new Quota(world, settings),
    ]);
    this.remote = options.shared && new Remote(world, options.shared);
    this.rateNames = [...this.quotas.map(([name]) => name), ...(this.remote ? ['credits'] : [])];
  }

  get attempts() {
    return (this.#attempts = this.#attempts.filter((attempt) => attempt.live));
  }

  /** Options with new limiters and a new breaker, as a `perKey` gives each time it is called. */
  build() {
    const { world, name, options } = this;
    const forgives = this.quotas.some(([, quota]) => !quota.clear) || this.breaker?.available === 0;
    const busy = this.attempts.length > 0 || world.now < this.pausedUntil;
    world.check(!forgives && !busy, name, 'was forgotten too soon');
    for (const [name] of this.quotas) this.#limiters[name] = this.#newLimiter(name);
    const { maxWorkers, queueSize, whenOpen, rate, scaling } = options;
    const unnamed = this.#limiters[''];
    return {
      maxWorkers,
      queueSize,
      whenOpen,
      breaker: whenOpen && this.#newBreaker(),
      rateLimit: rate === 'custom' ? this.#custom(unnamed) : rate && (unnamed ?? this.#limiters),
      scaling: scaling && this.#policy(),
      shared: this.remote,
    };
  }

  /** The gates beside the limit that may keep such a task waiting, by their names in `heldBy`. */
  shutFor(cost) {
    const { world, options } = this;
    const spent = ([name, quota]) =>
      options.rate === 'custom'
        ? this.#limiters[name].available === 0
        : !quota.allows(weightIn(cost, name) ?? 1);
    return [
      world.now < this.mayPauseUntil && 'paused',
      options.whenOpen === 'hold' && this.breaker.available === 0 && 'breaker',
      this.quotas.some(spent) && 'rate',
      this.remote?.waiting && 'shared',
    ].filter(Boolean);
  }

  neverFits(cost) {
    return this.quotas.some(([name, quota]) => weightIn(cost, name) > quota.most);
  }

  /** Checks that the attempt may start, and counts it. */
  pass(attempt, limit) {
    const { world } = this;
    const { name, cost } = attempt.task;
    const check = (holds, what) => world.check(holds, name, 'starts', what, 'of', this.name);
    check(this.attempts.length < limit, 'beyond the limit');
    check(world.now >= this.pausedUntil, 'in the pause');
    check(!this.breaker || ++this.#tickets.used <= this.#tickets.taken, 'with no ticket');
    check(!this.remote || this.attempts.length < this.remote.permits.length, 'with no permit');
    this.#attempts.push(attempt);
    for (const [rateName, quota] of this.quotas) {
      const weight = weightIn(cost, rateName) ?? 1;
      // A grant that cannot be refunded is kept while a shared limit is asked, and so is used late.
      const late = (this.remote || this.options.keyShared) && this.options.rate === 'custom';
      check(late ? quota.room >= 0 : quota.allows(weight), `beyond the rate ${rateName}`);
      attempt.charges.push([rateName, quota.take(weight)]);
    }
    if (this.remote) attempt.charges.push(['credits', this.remote.use(cost?.credits ?? 1)]);
  }

  /** `exact`: nothing can have made the pool give up a start for which it had a ticket. */
  check(exact) {
    const { world, options, attempts } = this;
    const { taken, reported, used } = this.#tickets;
    world.check(taken - reported <= attempts.length, 'A ticket of', this.name, 'is lost');
    if (exact) world.equal(taken, used, 'The count of tickets of', this.name);
    this.remote?.check(attempts);
    for (const [name, quota] of this.quotas) {
      const limiter = this.#limiters[name];
      // A custom limiter cannot refund, and one that spreads its starts offers one at a time.
      if (!limiter || limiter.waiting > 0 || options.rate === 'custom') continue;
      const room = Math.min(Math.max(0, quota.room), quota.spread ? 1 : Infinity);
      world.equal(limiter.available, room, 'What is left of the rate', name, 'of', this.name);
    }
  }

  #newLimiter(name) {
    const limiter = new RateLimiter(RATES[this.options.rate][name]);
    const reserve = limiter.reserve.bind(limiter);
    limiter.reserve = (options) => this.world.unlessSpinning(() => reserve(options));
    return limiter;
  }

  /** Only the members that `PoolRateLimit` requires. */
  #custom(limiter) {
    const { world } = this;
    return {
      get available() {
        return (world.fault('limiter.available'), limiter.available);
      },
      tryAcquire: () => (world.fault('limiter.tryAcquire'), limiter.tryAcquire()),
      acquire: (options) => world.faultLater('limiter.acquire') ?? limiter.acquire(options),
    };
  }

  #newBreaker() {
    const { world } = this;
    const breaker = (this.breaker = new CircuitBreaker({
      trip: consecutive(2),
      cooldown: 20,
      isFailure: () => (world.fault('breaker.isFailure'), true),
    }));
    return {
      get available() {
        return (world.fault('breaker.available'), breaker.available);
      },
      get retryAfter() {
        return (world.fault('breaker.retryAfter'), breaker.retryAfter);
      },
      ready: (options) => world.faultLater('breaker.ready') ?? breaker.ready(options),
      tryAcquire: () => {
        world.fault('breaker.tryAcquire');
        const ticket = breaker.tryAcquire();
        if (!ticket) return undefined;
        this.#tickets.taken++;
        const report =
          (verdict) =>
          (...error) => {
            this.#tickets.reported++;
            ticket[verdict](...error);
            world.fault('breaker.report');
          };
        return { success: report('success'), failure: report('failure'), ignore: report('ignore') };
      },
    };
  }

  #policy() {
    const dice = this.world.dice.fork();
    const answer = () => (this.world.fault('scaling'), dice.maybe(0.5, [1, 2, 9]));
    return () => ({ initial: 1, interval: 25, onSample: answer, onTick: answer });
  }
}
