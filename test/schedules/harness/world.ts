import { getEventListeners } from 'node:events';
import { inspect } from 'node:util';
import { Clock } from './clock.js';

const show = (value) =>
  typeof value === 'string'
    ? value
    : value instanceof Error
      ? `${value.name}: ${value.message}`
      : inspect(value, { breakLength: Infinity, depth: 2 });

/** What a listener throws on purpose, and the library must then report as uncaught. */
const LISTENER_ERROR = new Error('A listener threw');

/** What a hook or a gate throws, once in a schedule that plans it. */
export const FAULT = new Error('The planned fault');

/** More requests than this between two operations mean that the library is going in circles. */
const MAX_REQUESTS = 1000;

/** All that a model shares with the schedule that drives it. */
export class World {
  clock = new Clock();
  /** The first check that failed. It is kept, not thrown, since the library catches what hooks throw. */
  failure = undefined;
  /** How many operations have begun, nested ones included. */
  operations = 0;
  /** Whether nothing has happened since all was at rest and checked. */
  calm = false;
  /** Whether the steps are over. From then on, hooks behave well. */
  ending = false;
  /** Whether this is a twin's second run, which has listeners that the first had not. */
  overheard = false;
  /** Operations that wait to be performed from inside a hook. */
  traps = [];
  unsettled = new Set();
  #trace;
  #perform;
  #depth = 0;
  #names = 0;
  #signals = [];
  #current = [];
  #unreported = 0;
  #fault;
  #requests = 0;

  constructor(dice, perform, trace) {
    this.dice = dice;
    this.#perform = perform;
    this.#trace = trace;
  }

  get now() {
    return this.clock.now;
  }

  name(prefix) {
    return prefix + ++this.#names;
  }

  log(...parts) {
    this.#trace?.push(
      `${String(this.now).padStart(6)} ${'  '.repeat(this.#depth)}${parts.map(show).join(' ')}`,
    );
  }

  check(holds, ...complaint) {
    if (holds || this.failure !== undefined) return;
    this.failure = complaint.map(show).join(' ');
    this.log('FAILED:', this.failure);
  }

  equal(actual, expected, ...subject) {
    if (!Object.is(actual, expected)) this.check(false, ...subject, 'is', actual, 'not', expected);
  }

  /** A live view of a promise, which must settle by the end of the schedule. */
  watch(name, promise, onSettle) {
    const view = { name, state: 'pending', value: undefined };
    const settle = (state) => (value) => {
      Object.assign(view, { state, value });
      this.unsettled.delete(view);
      this.log(name, state, value);
      onSettle?.(view);
    };
    this.unsettled.add(view);
    promise.then(settle('fulfilled'), settle('rejected'));
    return view;
  }

  perform(dice) {
    this.operations++;
    this.#requests = 0;
    this.#perform(dice);
    this.calm = false;
  }

  /** Call it from any user code that the library runs. It may perform an operation there. */
  hook(name) {
    const index = this.traps.findIndex((trap) => trap.hooks.includes(name) && trap.skip-- === 0);
    if (index < 0) return;
    const [{ dice }] = this.traps.splice(index, 1);
    this.log(`inside ${name}:`);
    this.calm = false;
    this.#depth++;
    try {
      do this.perform(dice);
      while (dice.chance(0.3));
    } catch (error) {
      this.onUncaught(error);
    }
    this.#depth--;
  }

  /** `hook` for a listener, which also throws now and then. */
  listener(name) {
    this.hook(name);
    if (!this.dice.chance(0.02)) return;
    this.#unreported++;
    throw LISTENER_ERROR;
  }

  /** Arranges for one of the first calls of `fault(name)` to throw. */
  planFault(name) {
    this.#fault = name && { name, skip: this.dice.pick([0, 0, 1, 2, 4, 9]) };
  }

  fault(name) {
    if (this.#fault?.name !== name || this.#fault.skip-- !== 0) return;
    this.log(name, 'throws');
    throw FAULT;
  }

  /** `fault` for a method that returns a promise, which may also reject. */
  faultLater(name) {
    try {
      return this.fault(name);
    } catch (error) {
      if (this.dice.chance(0.3)) throw error;
      return Promise.reject(error);
    }
  }

  /** Makes a request for a grant. Asking and giving back for ever fails, where it would hang. */
  unlessSpinning(request) {
    this.check(++this.#requests < MAX_REQUESTS, 'Grants are asked for and given back for ever');
    return this.#requests < MAX_REQUESTS ? request() : new Promise(() => {});
  }

  onUncaught(error) {
    if (error === LISTENER_ERROR) this.#unreported--;
    else this.check(false, 'Uncaught:', error?.stack ?? error);
  }

  /** One of a few signals, so that waiters share them. Rarely, it has aborted already. */
  signal(dice) {
    const index = dice.below(3);
    const stale = this.#current[index]?.signal.aborted && dice.chance(0.8);
    if (stale || !this.#current[index]) {
      const controller = (this.#current[index] = new AbortController());
      const name = this.name('signal');
      Object.assign(controller.signal, { name, [inspect.custom]: () => name });
      controller.signal.addEventListener('abort', () => this.hook('abort'));
      this.#signals.push(controller.signal);
    }
    return this.#current[index].signal;
  }

  /** Aborts one of those signals, having told `before` which, and with what reason. */
  abort(dice, before) {
    const controller = dice.pick(this.#current.filter(({ signal }) => !signal.aborted));
    if (!controller) return;
    const reason = `${controller.signal.name} aborted`;
    this.log('abort', controller.signal);
    before?.(controller.signal, reason);
    controller.abort(reason);
  }

  /** A `signal` and a `timeout`, either or both of which may be absent. */
  waitOptions(dice, timeouts = [0, 10, 20, 30]) {
    const signal = dice.chance(0.35) ? this.signal(dice) : undefined;
    return { signal, timeout: dice.maybe(0.35, timeouts) };
  }

  checkAtRest() {
    this.equal(this.#unreported, 0, "The count of listeners' errors that went unreported");
    this.checkListeners(1);
  }

  checkListeners(most) {
    for (const signal of this.#signals) {
      const count = getEventListeners(signal, 'abort').length - 1;
      this.check(count <= most, signal, 'has', count, 'listeners');
    }
  }
}

/** A Weir error as its code, another built-in one as its name, and anything else as it is. */
export function kindOf(error) {
  return error instanceof Error ? (error.code ?? error.name) : error;
}
