import { ClosedError } from '@weir/core';
import { checkName, checkOptions } from './checks.js';
import { encodePayload } from './format/payload.js';
import type { ResqueClientOptions } from './options.js';
import { Connection } from './connection.js';
import { ENQUEUE } from './scripts/enqueue.js';

/** Adds jobs to Resque queues. It connects on first use, and again after a lost connection. */
export class ResqueClient {
  readonly #connection: Connection;
  readonly #sending = new Set<Promise<unknown>>();
  #closed = false;

  constructor(options: ResqueClientOptions = {}) {
    checkOptions('ResqueClient', options);
    this.#connection = new Connection(options);
  }

  /**
   * Resolves once Redis has the job. A `bigint` is written as a JSON integer.
   *
   * If the connection is lost meanwhile it rejects, and the job may or may not have been added.
   */
  async enqueue(queue: string, className: string, args: readonly unknown[] = []): Promise<void> {
    if (this.#closed) throw new ClosedError('The Resque client is closed');
    const sending = this.#connection.run(
      ENQUEUE,
      this.#connection.namespace,
      checkName('queue', queue),
      encodePayload(className, args),
    );
    this.#sending.add(sending);
    try {
      await sending;
    } finally {
      this.#sending.delete(sending);
    }
  }

  /** Waits for the jobs that are being added, then disconnects. */
  async close(): Promise<void> {
    this.#closed = true;
    await Promise.allSettled(this.#sending);
    this.#connection.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
