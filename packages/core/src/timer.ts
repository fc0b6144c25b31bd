import { hasNodeMock, MAX_TIMER_DELAY } from './fake-timers.js';
import { noop } from './promises.js';
import { TimerHost } from './timer-host.js';
import { IN_WORKERD } from './workerd.js';

type Handle = ReturnType<typeof setTimeout>;

interface DenoTimers {
  refTimer(id: number): void;
  unrefTimer(id: number): void;
}

/** One `setTimeout`, on any host. It may fire early, and on some hosts after `clear`. */
export class Timer {
  readonly #handle: Handle | undefined;
  readonly #host: TimerHost | undefined;
  // Kept, since the global may be another clock's by the time it is needed. After a reset, the mock
  // of `node:test` would clear whichever timer has taken this one's place.
  readonly #clearTimeout: (handle: Handle | undefined) => void = hasNodeMock()
    ? noop
    : clearTimeout;

  constructor(delay: number, callback: () => void) {
    try {
      this.#handle = setTimeout(callback, Math.min(Math.max(0, Math.ceil(delay)), MAX_TIMER_DELAY));
      this.#host = new TimerHost();
    } catch (error) {
      // workerd allows no timer at the top level of a module. This one counts as lost.
      if (!IN_WORKERD) throw error;
    }
  }

  get mayBeLost(): boolean {
    return this.#host?.mayBeGone ?? true;
  }

  clear(): void {
    // A browser's throws if it is called as a method of this object.
    const clear = this.#clearTimeout;
    clear(this.#handle);
  }

  /** Sets whether it keeps the process open. */
  hold(holds: boolean): void {
    const handle = this.#handle;
    const verb = holds ? 'ref' : 'unref';
    // Browsers and Deno give a number, and only Deno has a process to hold.
    if (typeof handle !== 'number') handle?.[verb]?.();
    else (globalThis as { Deno?: DenoTimers }).Deno?.[`${verb}Timer`](handle);
  }
}
