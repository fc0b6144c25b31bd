import { watchAbort } from '@weir/core';
import type { Call } from './call.js';
import { type Outcome, unwrap } from './outcome.js';
import { Thread, type ThreadSettings } from './thread.js';

/** How a call is given to a thread. */
export interface Delivery {
  type: 'call' | 'stream';
  /** Sends copies of the buffers in `transfer`, because a retry may need them. */
  keepBuffers: boolean;
  onThread?(thread: Thread): void;
  /** Comes before the pool can give the thread another task. */
  onEnd?(): void;
}

export const PLAIN: Delivery = { type: 'call', keepBuffers: false };

/**
 * The resource of one of the pool's workers: a place for one thread. Seats trade threads when the
 * pool starts a task on one seat that another seat's thread has already claimed.
 */
export class Seat {
  thread: Thread;
  readonly #settings: ThreadSettings;

  constructor(settings: ThreadSettings) {
    this.#settings = settings;
    this.thread = new Thread(settings);
  }

  /** Runs one call. Aborting ends the thread, and this settles when it has exited. */
  async run(call: Call, signal: AbortSignal, delivery: Delivery): Promise<unknown> {
    if (call.outcome) return unwrap(call.outcome);
    const unwatch = watchAbort(signal, (reason) => void this.thread.kill(reason));
    try {
      let outcome = await this.#send(call, delivery);
      // The thread died of something else first. Moving once bounds the threads that a call starts.
      if (outcome.unstarted && !signal.aborted) outcome = await this.#send(call, delivery);
      return unwrap(outcome);
    } finally {
      unwatch?.();
      delivery.onEnd?.();
    }
  }

  async #send(call: Call, delivery: Delivery): Promise<Outcome> {
    if (!this.thread.alive) this.thread = new Thread(this.#settings);
    const { thread } = this;
    const { type, keepBuffers } = delivery;
    const transfer = keepBuffers ? [] : call.transfer;
    if (transfer.length > 0) {
      // What is moved to a dying thread is gone, so the thread first shows that it is listening.
      const ping = await thread.request({ type: 'ping' });
      if (ping.failed) return ping;
    }
    delivery.onThread?.(thread);
    const outcome = await thread.request({ type, invocation: call.invocation }, transfer);
    return transfer.length > 0 ? { ...outcome, unstarted: false } : outcome;
  }
}
