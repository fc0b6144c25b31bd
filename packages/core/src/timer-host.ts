import { captureContext, isFromAnotherRequest } from './context.js';
import { hasNodeMock, timerQueue } from './fake-timers.js';
import { IN_WORKERD } from './workerd.js';

/** Where the first timer went, and whether any has gone elsewhere or to the mock of `node:test`. */
let firstQueue: object | undefined;
let hasUnsureHost = false;

/**
 * Who keeps a timer that has just been set. Some hosts drop their timers without a word: a fake
 * clock when its test ends, and workerd when the request does.
 */
export class TimerHost {
  readonly #queue = timerQueue();
  readonly #request = IN_WORKERD ? captureContext() : undefined;

  constructor() {
    hasUnsureHost ||= this.#queue !== (firstQueue ??= this.#queue) || hasNodeMock();
  }

  /** False while all timers have gone to the current `setTimeout`, so a hot path need not ask each. */
  static get anyMayBeGone(): boolean {
    return hasUnsureHost || IN_WORKERD || setTimeout !== firstQueue;
  }

  /** Whether the timer may never fire, so that whoever depends on it should set another. */
  get mayBeGone(): boolean {
    // The mock of `node:test` looks the same after a reset as before.
    return this.#queue !== timerQueue() || hasNodeMock() || isFromAnotherRequest(this.#request);
  }
}
