import { kindOf } from '../../harness/world.js';
import { goesBefore } from './order.js';
import { RATE_INTERVAL, Rig } from './rig.js';

const MODES = [undefined, 'drain', 'finish', 'abort'];

/** The model of a pool: what has happened to each task, and whether each start was allowed. */
export class Ledger {
  /** The tasks that had not settled at the last rest. */
  tasks = [];
  /** The attempts that are running, parked or stopping. */
  attempts = new Set();
  calls = 0;
  mode = undefined;
  /** When the timeout of a `close` makes it abort. */
  abortAt = Infinity;
  /** `[waiting, starting]`: a fault, unless `waiting` proves to have left the line unseen. */
  overtakings = [];
  starts = [];
  #moments = 0;

  constructor(world, options) {
    this.world = world;
    this.options = options;
    this.paused = options.paused ?? false;
    this.rig = new Rig(world, options, {
      inUse: (resource) => this.holders().some((attempt) => attempt.resource === resource),
      onError: (error) => world.check(false, 'onError got a failure that was read:', error),
    });
    this.pool = this.rig.pool;
  }

  moment() {
    return { time: this.world.now, count: ++this.#moments };
  }

  /** The attempts that surely hold a worker. */
  holders() {
    const { now } = this.world;
    return [...this.attempts].filter(({ parks, abandonAt }) => parks === 0 && now < abandonAt);
  }

  keyHasRoom(key, attempts) {
    const held = attempts.filter(({ task }) => task.key === key).length;
    return key === undefined || held < (this.options.maxPerKey ?? Infinity);
  }

  start(task, number) {
    const { world, pool, rig, options } = this;
    const { name } = task;
    const holders = this.holders();
    world.log(name, 'starts attempt', number);
    world.check(!task.doomed && !task.outcome, name, 'starts after it was settled');
    world.check(!this.paused, name, 'starts in a paused pool');
    world.check(holders.length < pool.limit, name, 'starts beyond the limit of', pool.limit);
    world.check(this.keyHasRoom(task.key, holders), name, 'starts beyond maxPerKey');
    world.check(world.now >= task.readyAt, name, 'starts before', task.readyAt);
    world.check(!(world.now < task.attempt?.abandonAt), name, 'starts beside its last attempt');
    world.equal(number, ++task.attempts, 'The attempt of', name);
    if (options.rate) {
      const previous = this.starts.at(-options.rate) ?? -Infinity;
      world.check(world.now >= previous + RATE_INTERVAL, name, 'starts beyond the rate limit');
    }
    this.starts.push(world.now);
    this.leaveLine(task);
    this.#checkOrder(task);

    const attempt = { task, parks: 0, waits: 0, stopped: false, abandonAt: Infinity };
    attempt.timeoutAt = world.now + task.runTimeout;
    if (rig.breaker) {
      const ticket = rig.tickets.at(-1);
      world.check(ticket && !ticket.attempt && !ticket.verdict, name, 'starts with no ticket');
      if (ticket) ticket.attempt = attempt;
    }
    task.attempt = attempt;
    this.attempts.add(attempt);
    return attempt;
  }

  /** Its turn has come, to start or to be refused by the breaker. */
  leaveLine(task) {
    task.accepted = true;
    task.inLine = false;
    task.enteredBy ??= this.moment();
    task.firstStart ??= this.world.now;
    this.noteTurn(task.key);
  }

  noteTurn(key) {
    for (const task of this.tasks) if (task.key === key) task.passedBy.clear();
  }

  /** The attempt's signal has aborted. */
  stop(attempt, reason) {
    const { now } = this.world;
    const { task } = attempt;
    const due = now === Math.min(attempt.timeoutAt, task.retryDeadline);
    const timedOut = kindOf(reason) === 'WEIR_TIMEOUT';
    this.world.log(task.name, 'is told to stop:', reason);
    this.world.check(this.attempts.has(attempt) || attempt.threw, task.name, 'is stopped too late');
    attempt.stopped = true;
    attempt.abandonAt = now + (this.options.gracePeriod ?? 30_000);
    // A timeout is the breaker's business even if a hook cancels the task before it is announced.
    attempt.verdicts = timedOut ? ['failure'] : ['ignore', due && 'failure'];
    if (due && timedOut) this.#fail(task, reason);
    if (attempt.resource) attempt.resource.spoiled = 'served an attempt that was cut short';
  }

  /** The attempt's function has returned or thrown, and the pool is about to hear of it. */
  end(attempt, succeeded, value) {
    const { task } = attempt;
    this.forget(attempt);
    if (attempt.stopped) return;
    attempt.verdicts = [succeeded ? 'success' : 'failure'];
    if (succeeded) task.seal('succeeded', value);
    else this.#fail(task, value);
  }

  forget(attempt) {
    this.attempts.delete(attempt);
    if (attempt.task.attempt === attempt) attempt.task.attempt = undefined;
  }

  clear() {
    for (const task of this.tasks) {
      if (task.moving) task.allow('cancelled', 'WEIR_CANCELLED');
      else if (!task.running) task.doom('cancelled', 'WEIR_CANCELLED');
    }
  }

  close(mode) {
    if (MODES.indexOf(mode) > MODES.indexOf(this.mode)) this.mode = mode;
    this.paused = false;
    for (const task of this.tasks) {
      if (mode === 'abort' || (mode === 'finish' && !task.running)) {
        task.doom('cancelled', 'WEIR_CLOSED');
        if (task.moving && task.attempts > 0) task.allow('failed', task.lastError);
      } else if (!task.accepted) task.allow('rejected', 'WEIR_CLOSED');
    }
  }

  #fail(task, error) {
    const { retries, backoff } = task.retry;
    task.lastError = error;
    task.moving = true;
    task.readyAt = this.world.now + backoff;
    const spent = task.attempts > retries || task.readyAt >= task.retryDeadline;
    const closing = this.mode === 'finish' || this.mode === 'abort';
    if (spent || closing || error?.retryable === false) task.doom('failed', error);
  }

  #checkOrder(starting) {
    const { options } = this;
    const attempts = [...this.attempts];
    // A refusal by the breaker is a turn that cannot always be seen.
    const takesTurns = options.order === 'fair' && options.whenOpen !== 'reject';
    for (const waiting of this.tasks) {
      if (!waiting.inLine || !this.keyHasRoom(waiting.key, attempts)) {
        waiting.passedBy.clear();
      } else if (goesBefore(waiting, starting, options) || waiting.passedBy.has(starting.key)) {
        this.overtakings.push([waiting, starting, waiting.attempts]);
      } else if (takesTurns && waiting.key !== starting.key) waiting.passedBy.add(starting.key);
    }
  }
}
