import { captureContext, isFromAnotherRequest } from './context.js';
import { hasNodeMock, timerQueue } from './fake-timers.js';
import { IN_WORKERD } from './workerd.js';

const firstSetTimeout = setTimeout;
/** Whether any timer so far was set on a host that may drop it. */
let hasUnsureHost = false;

/**
 * Who keeps a timer that has just been set. Some hosts drop their timers without a word: a fake
 * clock when its test ends, and workerd when the request does.
 */
export class TimerHost {
  readonly #queue = timerQueue();
  readonly #request = IN_WORKERD ? captureContext() : undefined;

  constructor() {
    hasUnsureHost ||= this.#queue !== firstSetTimeout || hasNodeMock();
  }

  /** False in a program that has never swapped its timers, which spares a hot path asking each. */
  static get anyMayBeGone(): boolean {
    return hasUnsureHost || IN_WORKERD || setTimeout !== firstSetTimeout;
  }

  /** Whether the timer may never fire, so that whoever depends on it should set another. */
  get mayBeGone(): boolean {
    // The mock of `node:test` looks the same after a reset as before.
    return this.#queue !== timerQueue() || hasNodeMock() || isFromAnotherRequest(this.#request);
  }
}
