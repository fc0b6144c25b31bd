import { now } from './clock.js';
import { OrderedList, type OrderedNode } from './ordered-list.js';

/** `setTimeout` fires at once when given more than this. */
const MAX_TIMER_DELAY = 2 ** 31 - 1;

type Timer = ReturnType<typeof setTimeout>;

/** A pending call, as returned by `Deadlines.set`. Its `key` is the time it is due. */
export interface Deadline extends OrderedNode {
  readonly callback: (argument: unknown) => void;
  readonly argument: unknown;
  holdsProcess: boolean;
}

/**
 * Any number of deadlines on one timer. None fires early, or in the turn that set it.
 *
 * Each object keeps its own instance: a global one would stay armed on a fake clock that an earlier
 * test has thrown away.
 */
export class Deadlines {
  readonly #pending = new OrderedList<Deadline>();
  #timer: Timer | undefined;
  #timerDue = Infinity;
  #holders = 0;
  #nextOrder = 0;

  /**
   * Calls `callback(argument)` after `delay`, and holds the process open until then.
   * `Infinity` sets nothing.
   */
  set<A = undefined>(
    delay: number,
    callback: (argument: A) => void,
    argument?: A,
  ): Deadline | undefined {
    if (delay === Infinity) return undefined;
    const deadline: Deadline = {
      key: now() + delay,
      order: this.#nextOrder++,
      list: undefined,
      previous: 0,
      next: undefined,
      callback: callback as Deadline['callback'],
      argument,
      holdsProcess: true,
    };
    this.#pending.add(deadline);
    this.#countHolder(1);
    if (deadline.key < this.#timerDue) this.#arm(deadline.key, delay);
    return deadline;
  }

  /** Like `set`, for housekeeping that no promise depends on: the process may exit first. */
  setBackground<A = undefined>(
    delay: number,
    callback: (argument: A) => void,
    argument?: A,
  ): Deadline | undefined {
    const deadline = this.set(delay, callback, argument);
    this.hold(deadline, false);
    return deadline;
  }

  /** Changes whether a pending deadline holds the process open. */
  hold(deadline: Deadline | undefined, holdsProcess: boolean): void {
    if (deadline?.list !== this.#pending || deadline.holdsProcess === holdsProcess) return;
    deadline.holdsProcess = holdsProcess;
    this.#countHolder(holdsProcess ? 1 : -1);
  }

  /** Does nothing for a deadline that has fired or was cancelled. */
  cancel(deadline: Deadline | undefined): void {
    if (deadline === undefined || !this.#pending.remove(deadline)) return;
    // Otherwise the timer is left alone: one early wake-up is cheaper than re-arming every time.
    if (this.#pending.size === 0) this.#disarm();
    if (deadline.holdsProcess) this.#countHolder(-1);
  }

  #countHolder(change: number): void {
    const held = this.#holders > 0;
    this.#holders += change;
    if (this.#timer !== undefined && held !== this.#holders > 0) holdProcess(this.#timer, !held);
  }

  #arm(due: number, delay: number): void {
    this.#disarm();
    this.#timerDue = due;
    this.#timer = setTimeout(() => this.#fire(), Math.min(Math.ceil(delay), MAX_TIMER_DELAY));
    if (this.#holders === 0) holdProcess(this.#timer, false);
  }

  #disarm(): void {
    if (this.#timer !== undefined) clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#timerDue = Infinity;
  }

  #fire(): void {
    this.#disarm();
    const time = now();
    const firstNewOrder = this.#nextOrder;
    let next: Deadline | undefined;
    try {
      while ((next = this.#pending.first()) && next.key <= time && next.order < firstNewOrder) {
        this.cancel(next);
        next.callback(next.argument);
      }
    } finally {
      next = this.#pending.first();
      if (next && next.key < this.#timerDue) this.#arm(next.key, Math.max(0, next.key - now()));
    }
  }
}

interface DenoTimers {
  refTimer(id: number): void;
  unrefTimer(id: number): void;
}

function holdProcess(timer: Timer | number, hold: boolean): void {
  // Browsers and Deno give a number, and only Deno has a process to hold.
  if (typeof timer === 'object') timer[hold ? 'ref' : 'unref']();
  else (globalThis as { Deno?: DenoTimers }).Deno?.[hold ? 'refTimer' : 'unrefTimer'](timer);
}
