import timers from 'node:timers';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { callListener } from '@weir/core';

/** Taken now, so that a test's fake timers cannot hold up results. */
const { setImmediate } = timers;

/**
 * Hands on a port's messages once in each turn of the event loop, all together. That costs much
 * less than an event for each, and a thread that always has more to say cannot starve the loop.
 */
export class Inbox<Message> {
  readonly #port: MessagePort;
  readonly #onMessage: (message: Message) => void;
  readonly #onLoss: (cause: unknown) => void;
  readonly #unread: Message[] = [];

  constructor(
    port: MessagePort,
    onMessage: (message: Message) => void,
    onLoss: (cause: unknown) => void,
  ) {
    this.#port = port;
    this.#onMessage = onMessage;
    this.#onLoss = onLoss;
    port.on('message', (message: Message) => {
      if (this.#unread.push(message) === 1) setImmediate(() => this.drain());
      this.#collect();
    });
    port.on('messageerror', (cause) => this.#lose(cause));
    port.unref();
  }

  /** Hands on, now, all that has been posted. */
  drain(): void {
    this.#collect();
    // Output reaches the user's listeners, and one that throws must not strand what follows.
    while (this.#unread.length > 0) callListener(this.#onMessage, this.#unread.shift()!);
  }

  #collect(): void {
    try {
      for (let next; (next = receiveMessageOnPort(this.#port));)
        this.#unread.push(next.message as Message);
    } catch (cause) {
      this.#lose(cause);
    }
  }

  /** Whatever followed a lost answer would be taken for that answer. */
  #lose(cause: unknown): void {
    this.#port.removeAllListeners('message').close();
    this.#onLoss(cause);
  }
}
