import { defer } from '@weir/core';
import { FAULT, kindOf } from '../../harness/world.js';
import { Stores } from '../pool/stores.js';
import { Work } from '../work.js';
import { weightIn } from './gates.js';

const HINT = 20;

/** Tasks that join share their id's key, so that it does not matter which of them came first. */
const KEY_OF_ID = { x: 'a', y: undefined };

class Attempt {
  /** The function, and each `hold`, until it has ended. */
  pending = 1;
  abandonAt = Infinity;
  /** `[name of a rate, its charge]`. */
  charges = [];

  constructor(world, task, context) {
    const { signal, resource } = context;
    Object.assign(this, { world, task, context, signal, resource, startedAt: world.now });
  }

  get live() {
    return this.pending > 0 && this.world.now < this.abandonAt;
  }
}

/** Gives the pool tasks, and checks each start and each outcome as it comes. */
export class Tasks {
  all = [];
  /** The functions that end a `hold`. */
  holds = [];
  /** The errors that any task may get from now on. */
  causes = new Set();
  paused = false;
  /** The tasks in the order of their first starts. */
  #started = [];
  #faulted;

  constructor(rig) {
    const { world, options, pool } = rig;
    Object.assign(this, { rig, world, options, pool });
    Object.assign(this, { work: new Work(world), stores: new Stores(world, options) });
  }

  give(via, dice) {
    const { world, pool, options } = this;
    const id = options.join && dice.maybe(0.6, ['x', 'x', 'y']);
    const key = id ? KEY_OF_ID[id] : dice.maybe(0.8, ['a', 'a', 'b', 'c']);
    const given = {
      ...{ key, id, join: id && true, priority: dice.maybe(0.25, [1]) },
      cost: options.costs && dice.chance(0.7) ? this.someCost(key, dice) : undefined,
      signal: dice.chance(0.3) ? world.signal(dice) : undefined,
      delay: dice.maybe(0.1, [10]),
    };
    const task = { ...given, name: world.name('t'), number: this.all.length, attempts: [] };
    Object.assign(task, { readyAt: world.now + (given.delay ?? 0), results: [], errors: [] });
    // It can share the outcome only of a task that had not settled by the last rest.
    task.peers = id ? this.all.filter((other) => other.id === id && !other.gone) : [];
    task.mustJoin = world.calm && task.peers.length > 0;
    task.peers.push(task);
    this.all.push(task);
    world.log(via, task.name, JSON.stringify({ ...given, signal: given.signal?.name }));

    const body = dice.fork();
    const fn = (context) => this.#attempt(task, context, body);
    const settings = { ...given, data: task, retry: this.#retryOf(task) };
    let result = this.stores.submit(task.name, () => pool[via](fn, settings));
    if (via === 'submit') result = result.then((handle) => (task.handle = handle).result);
    task.view = world.watch(task.name, result, (view) => this.#judge(task, view));
  }

  /** A cost for some of the limiters that a task of this key meets. */
  someCost(key, dice, weights = [0, 1, 2, 2, 3, 3, 3, 4]) {
    const names = this.rig.gatesOf(key).flatMap((gates) => gates.rateNames);
    if (names.length === 0 || this.options.rate === 'custom') return undefined;
    if (names.includes('') && dice.chance(0.7)) return dice.pick(weights);
    const chosen = names.filter((name) => name && dice.chance(0.7));
    return Object.fromEntries(chosen.map((name) => [name, dice.pick(weights)]));
  }

  charge(attempt, dice) {
    const cost = this.someCost(attempt.task.key, dice, [0, 1, 5]);
    if (cost === undefined) return;
    this.world.log('charge', attempt.task.name, cost);
    for (const [name, charge] of attempt.charges) {
      if (weightIn(cost, name) !== undefined) charge(weightIn(cost, name));
    }
    attempt.context.charge(cost);
  }

  #retryOf(task) {
    const { world, options } = this;
    return {
      retries: options.retries ?? 0,
      backoff: () => (world.fault('retry.backoff'), 10),
      retryIf: () => (world.fault('retry.retryIf'), true),
      retryAfter: (error) => (world.fault('retry.retryAfter'), isHint(error) ? HINT : undefined),
      onRetry: ({ delay }) => {
        task.readyAt = world.now + delay;
        task.retried = true;
        world.hook('onRetry');
      },
    };
  }

  #attempt(task, context, dice) {
    const { world, rig, pool, options } = this;
    const { name, key } = task;
    const attempt = new Attempt(world, task, context);
    world.log(name, 'starts attempt', context.attempt);
    this.#checkStart(task, context);
    this.stores.begin(name);
    for (const gates of rig.gatesOf(key)) {
      gates.pass(attempt, gates === rig.gates ? pool.limit : Infinity);
    }
    if (task.attempts.push(attempt) === 1) this.#started.push(task);
    if (attempt.resource) rig.resources.use(attempt.resource);
    attempt.signal.addEventListener('abort', () => {
      attempt.abandonAt = world.now + (options.gracePeriod ?? 30_000);
      world.hook('stop');
    });
    if (options.hold && dice.chance(0.4)) this.#hold(attempt);
    const onEnd = (succeeded, value) => this.#end(attempt, succeeded, value);
    return this.work.begin(name, dice, attempt.signal, onEnd);
  }

  #checkStart(task, context) {
    const { world, rig, options } = this;
    const { name, key, id } = task;
    const check = (holds, ...fault) => world.check(holds, name, 'starts', ...fault);
    const others = rig.gates.attempts;
    const ofKey = others.filter((other) => other.task.key === key);
    check(!this.paused && world.now >= task.readyAt, 'in a paused pool, or too soon');
    check(!task.mustJoin, 'though it should have joined');
    check(id || (task.view?.state ?? 'pending') === 'pending', 'after it has settled');
    check(!others.some((other) => other.task === task), 'beside its last attempt');
    check(ofKey.length < rig.limitOf(key), 'beyond the limit of its key');
    if (rig.wrapped) {
      const layers = ['outer', 'inner'].map((layer) => `${layer} ${name} ${context.attempt}`);
      check(rig.wrapped.slice(-2).join() === layers.join(), 'inside', rig.wrapped);
    }
    const later = this.#started.filter((other) => other.number > task.number);
    const overtaker = later.find((other) => this.#goesBefore(task, other));
    check(!overtaker, 'after', overtaker?.name);
    if (!options.keepOrder || key === undefined) return;
    const turn = this.all.find((other) => other.key === key && other.listed && !other.gone);
    if (turn && turn !== task && turn.number < task.number) turn.passedBy = task;
  }

  /** Whether `task`, which is starting, had to start before `later`, which was submitted after it. */
  #goesBefore(task, later) {
    const { keepOrder, order, queueSize, keyQueue } = this.options;
    const sameKey = task.key === later.key;
    if (keepOrder && task.key !== undefined) return sameKey;
    // Only among tasks that went straight into the line, and that need the same limiters.
    const inLine = !task.retried && !task.delay && (queueSize ?? keyQueue) === undefined;
    const free = [later.cost, ...Object.values(later.cost ?? {})].includes(0);
    // A key that has a shared limit's permit goes first, so as not to waste it.
    const keyless = task.key === undefined && !this.rig.keyGates.get(later.key)?.remote;
    const rivals = (sameKey || keyless) && !free && order === undefined;
    return inLine && rivals && (task.priority ?? 0) >= (later.priority ?? 0);
  }

  #hold(attempt) {
    const { promise, resolve, reject } = defer();
    const ended = () => attempt.pending--;
    this.world.log(attempt.task.name, 'holds');
    attempt.pending++;
    promise.then(ended, ended);
    attempt.context.hold(promise);
    this.holds.push((ok) => {
      this.world.log('the hold of', attempt.task.name, 'ends');
      (ok ? resolve : reject)('The stream ended');
    });
  }

  #end(attempt, succeeded, value) {
    const { world, rig, options } = this;
    const { task } = attempt;
    attempt.pending--;
    if (attempt.signal.aborted) return;
    (succeeded ? task.results : task.errors).push(value);
    // An interceptor delays the news by some microtasks, in which the task may be cancelled.
    if (succeeded && !options.intercept) task.mustSucceed = !task.id;
    if (succeeded || !options.pauseOnRetryAfter || !isHint(value)) return;
    const gates = rig.gatesOf(task.key).at(-1);
    gates.mayPauseUntil = world.now + HINT;
    if (!options.intercept && !options.fault) gates.pausedUntil = world.now + HINT;
  }

  #judge(task, { state, value }) {
    const { world } = this;
    const explained =
      state === 'fulfilled'
        ? task.peers.some(({ results }) => results.includes(value))
        : !task.mustSucceed && this.#mayFail(task, value);
    world.check(explained, task.name, 'has no cause to give', value);
    this.sawTooCostly ||= value instanceof RangeError;
    if (value === FAULT) {
      const victim = task.id ?? task;
      world.check((this.#faulted ??= victim) === victim, 'One fault fails a second task');
    }
    world.hook('result');
  }

  #mayFail(task, error) {
    const { options, rig } = this;
    const gates = rig.gatesOf(task.key);
    const kinds = {
      WEIR_TIMEOUT: options.runTimeout ?? options.queueTimeout,
      WEIR_QUEUE_FULL: options.whenFull && gates.some((one) => one.options.queueSize >= 0),
      WEIR_CIRCUIT_OPEN: gates.some((one) => one.options.whenOpen === 'reject'),
      RangeError: task.peers.some(({ cost }) => gates.some((one) => one.neverFits(cost))),
      'The lease was lost': gates.some((one) => one.remote),
      'Cancelled by hand': task.cancelled,
    };
    if (error === FAULT || kinds[kindOf(error)] || this.causes.has(kindOf(error))) return true;
    if (task.signal?.aborted && error === task.signal.reason) return true;
    return task.peers.some(({ errors }) => errors.includes(error));
  }
}

/** The errors of `Work` that are strings, about half of them, carry a hint. */
function isHint(error) {
  return typeof error === 'string' && error.endsWith(' error');
}
