import { kindOf } from '../../harness/world.js';
import { Work } from '../work.js';
import { checkOffer } from './offer.js';
import { Stores } from './stores.js';
import { Task } from './task.js';

/** Gives the pool tasks, and tells the ledger what they see. */
export class Caller {
  constructor(ledger) {
    const { world, pool, options } = ledger;
    Object.assign(this, { ledger, world, pool, options, work: new Work(world) });
    this.stores = new Stores(world, options);
    // A task with no options has no `data`, by which a listener could know it.
    this.bareShare = options.listening === 'always' ? 0 : world.dice.pick([0.2, 0.5, 0.9, 1]);
  }

  /** Returns the promise of the result, if the caller gets one at once. */
  call(via, dice, parent) {
    const { ledger, world, pool } = this;
    const options = dice.chance(this.bareShare) ? undefined : this.#taskOptions(dice);
    const task = new Task(ledger, via, options);
    const body = dice.fork();
    const fn = (context) => this.#attempt(task, context, body);
    world.log(via, task.name, options ? withoutBlanks(options) : '');
    if (options) options.data = task;
    if (options?.retry) options.retry.onRetry = (event) => this.#onRetry(task, event);

    const privileged = parent && ledger.attempts.has(parent) && !parent.stopped;
    if (task.signal?.aborted) task.doom('rejected', task.signal.reason);
    if (ledger.mode && !(privileged && ledger.mode === 'drain'))
      task.doom('rejected', 'WEIR_CLOSED');
    // The parent may have been cut short, and not yet been told.
    const cutShort = parent?.task.doomed || [parent?.timeoutAt, ledger.abortAt].includes(world.now);
    if (ledger.mode && cutShort) task.allow('rejected', 'WEIR_CLOSED');
    task.holdersBefore = ledger.holders().length;
    const before = world.calm && pool.stats();
    const { operations } = world;
    ledger.tasks.push(task);
    ledger.calls++;

    const offer = () => this.#offer(task, parent?.context ?? pool, fn, options);
    const result = this.stores.submit(task.name, offer);

    if (before && world.operations === operations) checkOffer(ledger, task, before, pool.stats());
    if (!task.lastError) task.moving = task.attempts > 0 && !task.attempt;
    task.accepted ||= this.options.queueSize === undefined && task.allowed.length === 0;
    if (task.accepted && task.attempts === 0 && !task.doomed && task.readyAt === world.now) {
      task.inLine = true;
      task.enteredBy = ledger.moment();
    }
    return result;
  }

  invalidate(resource) {
    // Inside 'started', the attempt already has a resource that its function has yet to see.
    if ([...this.ledger.attempts].some(({ announced }) => announced)) return;
    this.world.log('invalidate', resource.name);
    resource.spoiled = 'was invalidated';
    this.pool.invalidate(resource);
  }

  #offer(task, target, fn, options) {
    const { world } = this;
    const follow = (result) =>
      world.watch(task.name, result, (view) => {
        task.outcome = view;
        // As a caller does who finds that the connection was bad.
        if (task.resource && world.dice.chance(0.1)) this.invalidate(task.resource);
        world.hook('result');
      });
    const accept = (handle) => {
      Object.assign(task, { handle, accepted: true });
      follow(handle.result);
    };
    if (task.via === 'trySubmit') {
      const handle = target.trySubmit(fn, options);
      if (handle) return accept(handle);
      if (this.options.queueSize !== undefined || task.doomed) task.seal('rejected', 'declined');
      task.outcome = { state: 'rejected', value: 'declined' };
    } else if (task.via === 'submit') {
      const accepted = target.submit(fn, options).then(accept);
      world.watch(`submit of ${task.name}`, accepted, (view) => {
        if (view.state === 'rejected') task.outcome = view;
      });
    } else {
      const result = target.run(fn, options);
      follow(result);
      return result;
    }
  }

  #taskOptions(dice) {
    const retry = {
      retries: 1 + dice.below(2),
      backoff: dice.pick([0, 10, 20]),
      deadline: dice.maybe(0.2, [20, 40]),
    };
    return {
      priority: dice.maybe(0.5, [-1, 1, 2]),
      key: dice.maybe(0.7, ['a', 'a', 'b', 'c']),
      signal: dice.chance(0.25) ? this.world.signal(dice) : undefined,
      retry: dice.chance(0.25) ? retry : undefined,
      runTimeout: dice.maybe(0.15, [0, 10, 20]),
      queueTimeout: dice.maybe(0.1, [0, 10, 20]),
      submitTimeout: dice.maybe(0.1, [0, 10, 20]),
      delay: dice.maybe(0.12, [10, 20]),
    };
  }

  #attempt(task, context, dice) {
    const { ledger, world } = this;
    const attempt = task.attempt?.announced ? task.attempt : ledger.start(task, context.attempt);
    const { signal, resource } = context;
    Object.assign(attempt, { context, announced: false });
    world.check(!signal.aborted, task.name, 'is called with an aborted signal');
    this.stores.begin(task.name);
    if (resource) {
      const shared = ledger.holders().some((other) => other.resource === resource);
      world.check(!shared, resource.name, 'serves two attempts');
      ledger.rig.resources.use((attempt.resource = task.resource = resource));
    }
    signal.addEventListener('abort', () => {
      ledger.stop(attempt, signal.reason);
      world.hook('stop');
    });
    const onEnd = (succeeded, value) => ledger.end(attempt, succeeded, value);
    return this.work.begin(task.name, dice, signal, onEnd, attempt);
  }

  /** This is how an attempt that the breaker refused is seen. */
  #onRetry(task, { error, attempt, delay }) {
    if (kindOf(error) === 'WEIR_CIRCUIT_OPEN') {
      this.world.log(task.name, 'is refused');
      this.world.equal(attempt, ++task.attempts, 'The attempt of', task.name);
      this.ledger.leaveLine(task);
      Object.assign(task, { lastError: error, readyAt: this.world.now + delay, moving: true });
    }
    this.world.listener('onRetry');
  }
}

function withoutBlanks(options) {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}
