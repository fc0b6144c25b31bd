import { kindOf } from '../../harness/world.js';
import { Host, HOST_OPTIONS } from './host.js';
import { Stores } from './stores.js';

export const MEMBER_OPTIONS = {
  ...HOST_OPTIONS,
  ownPool: [true, true, true],
  concurrency: [1, 2, 3],
  whenFailed: ['continue', 'continue', 'continue'],
};

/** What maps and groups both promise about their members. */
export class Members {
  results = new Map();
  errors = [];
  executing = new Set();
  /** Nothing more may start. */
  stopped = false;
  /** The contexts of the members that returned without reading their signal. */
  #unread = [];
  #signals = new Set();

  constructor(world, options) {
    const host = (this.host = new Host(world, options));
    Object.assign(this, { world, options, signal: world.signal(world.dice) });
    const { concurrency, whenFailed, ownPool } = options;
    this.stores = new Stores(world, options);
    this.shared = !ownPool;
    this.settings = {
      concurrency,
      whenFailed,
      signal: this.signal,
      pool: ownPool ? undefined : host.pool,
    };
  }

  /** Whether a member can fail or be cancelled with no error of its own. */
  get exposed() {
    return this.shared && this.host.mayInterfere;
  }

  run(index, context, dice, submitter) {
    const { world, options, host } = this;
    const name = `item ${index}`;
    const live = [...this.executing].filter((other) => !other.aborted);
    world.check(!this.stopped && !this.signal.aborted, name, 'starts after the stop');
    world.check(!this.results.has(index), name, 'runs again after it succeeded');
    world.check(live.length < (options.concurrency ?? 16), name, 'starts beyond the concurrency');
    this.stores.begin(submitter);
    if (!this.shared && dice.chance(0.2)) {
      world.log(name, 'returns at once');
      this.#unread.push(context);
      return this.results.set(index, `${name} result`).get(index);
    }
    const signal = this.#ownSignal(context);
    this.executing.add(signal);
    const onEnd = (succeeded, value) => {
      this.executing.delete(signal);
      if (signal.aborted) return;
      if (succeeded) this.results.set(index, value);
      else this.errors.push(value);
      const retries = this.shared && options.retries;
      if (!succeeded && !retries && options.whenFailed !== 'continue') this.failing = true;
    };
    return this.shared
      ? host.execute(name, context, dice, onEnd)
      : host.work.begin(name, dice, signal, onEnd);
  }

  #ownSignal({ signal }) {
    this.world.check(!this.#signals.has(signal), 'Two members have the same signal');
    this.#signals.add(signal);
    return signal;
  }

  check() {
    for (const context of this.#unread.splice(0)) this.#ownSignal(context);
    this.stopped ||= this.failing || this.signal.aborted;
    // The mode in which a pool closes decides the fate of the members that it has.
    if (!this.stopped || (this.shared && this.host.closing)) return;
    this.world.check(
      [...this.executing].every(({ aborted }) => aborted),
      'A member was not aborted',
    );
  }

  /** Checks the end of the whole: a rejection has a cause, and nothing is still executing. */
  checkOutcome({ state, value }, otherCauses) {
    const { world } = this;
    const abandons = this.shared && this.options.gracePeriod !== undefined;
    const lingering = [...this.executing].some(
      ({ aborted }) => !aborted || (!abandons && world.now < 30_000),
    );
    world.check(!lingering, 'It settled beside a member that is executing');
    if (state === 'fulfilled') return;
    const explained = (error) =>
      [...this.errors, ...otherCauses, this.signal.reason ?? NaN].includes(error) ||
      (this.exposed && (/^WEIR_/.test(kindOf(error)) || error?.retryable === false));
    const errors = value instanceof AggregateError ? value.errors : [value];
    world.check(errors.every(explained), 'It was rejected for no reason, with', value);
  }
}
