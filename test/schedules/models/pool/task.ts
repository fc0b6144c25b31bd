import { kindOf } from '../../harness/world.js';
import { BACKOFF } from './rig.js';

/**
 * What is known of one task, from outside the pool.
 *
 * Several things that would each end a task can happen between two rests. Any of them may win, so
 * each is noted as it happens, and the outcome is judged at the next rest.
 */
export class Task {
  /** The outcomes that it may have: `[status, value or kind of error]`. */
  allowed = [];
  /** It must have settled by the next rest, and must not start before. */
  doomed = false;
  /** The pool is in the midst of moving it, so it may or may not count as running. */
  moving = true;
  accepted = false;
  /** It is known to be in line now. */
  inLine = false;
  /** The latest moment at which it can first have entered the line. */
  enteredBy = undefined;
  /** The keys that have had a turn while it waited. */
  passedBy = new Set();
  attempts = 0;
  /** The attempt that is running or stopping. */
  attempt = undefined;
  firstStart = undefined;
  lastError = undefined;
  handle = undefined;
  /** `{ state, value }`, once its promise has settled. */
  outcome = undefined;
  events = [];
  #sealed = false;

  constructor(ledger, via, options = {}) {
    const defaults = ledger.options;
    const { world } = ledger;
    this.name = world.name('t');
    this.via = via;
    this.calledAt = world.now;
    this.key = options.key;
    this.signal = options.signal;
    this.priority = this.firstPriority = options.priority ?? 0;
    this.retry = options.retry ?? { retries: defaults.retries ?? 0, backoff: BACKOFF };
    this.runTimeout = options.runTimeout ?? defaults.runTimeout ?? Infinity;
    this.readyAt = world.now + (options.delay ?? 0);
    this.startBy = this.readyAt + (options.queueTimeout ?? defaults.queueTimeout ?? Infinity);
    this.acceptBy = world.now + (options.submitTimeout ?? defaults.submitTimeout ?? Infinity);
    /** The earliest moment at which it can have entered the line. */
    this.enteredAfter = { ...ledger.moment(), time: this.readyAt };
  }

  get running() {
    return this.attempt !== undefined && !this.attempt.stopped;
  }

  get retryDeadline() {
    return (this.firstStart ?? Infinity) + (this.retry.deadline ?? Infinity);
  }

  allow(status, value) {
    if (!this.#sealed) this.allowed.push([status, kindOf(value)]);
  }

  doom(status, value) {
    this.allow(status, value);
    this.doomed = true;
    this.inLine = false;
  }

  /** Nothing else may be its outcome. */
  seal(status, value) {
    this.allowed = [];
    this.#sealed = false;
    this.doom(status, value);
    this.#sealed = true;
  }

  /** The statuses that its outcome can stand for. */
  explanations() {
    const { state, value } = this.outcome;
    return this.allowed
      .filter(([status]) => (status === 'succeeded') === (state === 'fulfilled'))
      .filter(([, allowed]) => allowed === kindOf(value))
      .map(([status]) => status);
  }
}
