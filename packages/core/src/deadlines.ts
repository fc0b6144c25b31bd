import { callListener } from './call-listener.js';
import { now } from './clock.js';
import { OrderedList, type OrderedNode } from './ordered-list.js';

/** `setTimeout` fires at once when given more than this. */
const MAX_TIMER_DELAY = 2 ** 31 - 1;

interface DenoTimers {
  refTimer(id: number): void;
  unrefTimer(id: number): void;
}

/** A pending call, as returned by `Deadlines.set`. Its `key` is the time it is due. */
export interface Deadline extends OrderedNode {
  readonly callback: (argument: unknown) => void;
  readonly argument: unknown;
}

/**
 * Any number of deadlines on one timer. None fires early, or in the turn that set it.
 *
 * Each object keeps its own instance: a global one would stay armed on a fake clock that an earlier
 * test has thrown away.
 */
export class Deadlines {
  readonly #pending = new OrderedList<Deadline>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #timerDue = Infinity;
  #holds: boolean;
  #nextOrder = 0;

  /** `holds`: whether a pending deadline keeps the process open. False suits housekeeping. */
  constructor(holds = true) {
    this.#holds = holds;
  }

  /** Calls `callback(argument)` after `delay`. `Infinity` sets nothing. */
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
    };
    this.#pending.add(deadline);
    if (deadline.key < this.#timerDue) this.#arm(deadline.key, delay);
    return deadline;
  }

  /** Does nothing for a deadline that has fired or was cancelled. */
  cancel(deadline: Deadline | undefined): void {
    // Otherwise the timer is left alone: one early wake-up is cheaper than re-arming every time.
    if (deadline && this.#pending.remove(deadline) && this.#pending.size === 0) this.#arm(Infinity);
  }

  /** Changes whether the deadlines, pending and to come, keep the process open. */
  hold(holds: boolean): void {
    const timer = this.#timer;
    const verb = holds ? 'ref' : 'unref';
    this.#holds = holds;
    // Browsers and Deno give a number, and only Deno has a process to hold.
    if (typeof timer !== 'number') timer?.[verb]();
    else (globalThis as { Deno?: DenoTimers }).Deno?.[`${verb}Timer`](timer);
  }

  #arm(due: number, delay = due - now()): void {
    clearTimeout(this.#timer);
    this.#timerDue = due;
    this.#timer =
      due === Infinity
        ? undefined
        : setTimeout(() => this.#fire(), Math.min(Math.max(0, Math.ceil(delay)), MAX_TIMER_DELAY));
    this.hold(this.#holds);
  }

  #fire(): void {
    const time = now();
    const firstNewOrder = this.#nextOrder;
    let next: Deadline | undefined;
    while ((next = this.#pending.first()) && next.key <= time && next.order < firstNewOrder) {
      this.cancel(next);
      callListener(next.callback, next.argument);
    }
    this.#arm(next?.key ?? Infinity);
  }
}
