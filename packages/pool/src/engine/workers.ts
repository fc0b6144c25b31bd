import { TimeoutError } from '@weir/core';
import { type Lease, ResourcePool } from '@weir/resource-pool';
import type { Engine } from './engine.js';
import { State } from './job.js';
import { type Worker, workerPoolOptions } from './worker.js';

const CREATE = { create: true };

/** Stage 4: borrows workers from a `ResourcePool`, which creates, checks and retires them. */
export class Workers {
  readonly live = new Set<Worker>();
  readonly #engine: Engine;
  readonly #resources: ResourcePool<Worker>;
  /** Without resources there is nothing to wait for, and nothing to check between tasks. */
  readonly #plain: boolean;
  /** Leased, and not yet given a job. Whatever is still here when dispatch stops goes back. */
  readonly atHand: Worker[] = [];
  readonly #requests: AbortController[] = [];
  /** A request failed outright, so asking again before anything changes would spin. */
  #refused = false;
  #min = 0;
  #max: number;

  constructor(engine: Engine) {
    const { worker, idleTimeout, maxWorkers } = engine.settings;
    const options = workerPoolOptions(worker);
    this.#engine = engine;
    this.#plain = worker === undefined;
    this.#max = maxWorkers;
    this.#resources = new ResourcePool({
      ...options,
      idleTimeout: options.idleTimeout === undefined ? idleTimeout : options.idleTimeout,
      max: maxWorkers,
    });
    this.#resources.on('create', ({ resource }) => {
      this.live.add(resource);
      engine.emitScale();
    });
    this.#resources.on('destroy', ({ resource }) => {
      if (this.live.delete(resource)) engine.emitScale();
    });
    this.#resources.on('error', (error) => engine.events.emit('error', error));
    if (options.leakTimeout !== undefined) {
      this.#resources.on('leak', ({ error }) => engine.events.emit('error', error));
    }
  }

  get idle(): number {
    return this.#resources.stats().idle + this.atHand.length;
  }

  resize(min: number, max: number): void {
    this.#min = min;
    this.#max = max;
    // In this order the resource pool never sees a minimum above its maximum. Each step can run a
    // hook that resizes again, so the later ones read the fields.
    if (min < this.#resources.min) this.#resources.min = min;
    this.#resources.max = this.#max;
    this.#resources.min = Math.min(this.#min, this.#resources.max);
  }

  /** A worker, if one can be had without waiting. */
  take(): Worker | undefined {
    if (this.atHand.length > 0) return this.atHand.pop();
    const lease = this.#resources.tryAcquire(this.#plain ? CREATE : undefined);
    return lease && leased(lease);
  }

  /** For a worker that was taken and not used. */
  putBack(worker: Worker): void {
    if (worker.invalid) worker.lease!.release();
    else this.atHand.push(worker);
  }

  release(worker: Worker): void {
    this.#refused = false;
    if (this.#plain && this.live.size <= this.#max) this.atHand.push(worker);
    else worker.lease!.release();
  }

  /** For a worker whose attempt was cut short, and may have left its resource in any state. */
  discard(worker: Worker, abandoned: boolean): void {
    if (this.#plain && !abandoned) return this.release(worker);
    this.#refused = false;
    worker.lease!.destroy();
  }

  invalidate(resource: unknown): void {
    // A copy, because a replacement may be equal to the resource it replaces.
    for (const worker of [...this.live]) {
      if (!Object.is(worker.resource, resource)) continue;
      // It may be leased already, and on its way to a job.
      worker.invalid = true;
      this.#resources.invalidate(worker);
      const index = this.atHand.indexOf(worker);
      if (index >= 0) this.atHand.splice(index, 1)[0]!.lease!.release();
    }
  }

  /** Ends a round of dispatch: keeps so many workers at hand, and asks for so many more. */
  settle(keep: number, wanted: number): void {
    while (this.atHand.length > keep) this.atHand.pop()!.lease!.release();
    while (this.#requests.length > wanted) this.#requests.pop()!.abort();
    while (this.#requests.length < wanted && !this.#refused) this.#request();
  }

  close(): Promise<void> {
    this.settle(0, 0);
    return this.#resources.close();
  }

  #request(): void {
    const request = new AbortController();
    const forget = (): void => {
      const index = this.#requests.indexOf(request);
      if (index >= 0) this.#requests.splice(index, 1);
    };
    this.#requests.push(request);
    this.#resources.acquire({ signal: request.signal }).then(
      (lease) => {
        forget();
        this.#refused = false;
        this.putBack(leased(lease));
        this.#engine.dispatcher.advance();
      },
      (error: unknown) => {
        forget();
        if (!request.signal.aborted) this.#onRequestFailed(error);
      },
    );
  }

  #onRequestFailed(error: unknown): void {
    const { dispatcher, outcome, queue, settings } = this.#engine;
    const { idle, leased } = this.#resources.stats();
    if (idle + leased === 0) {
      // The other requests were for the jobs that fail here; later ones get a full wait.
      this.settle(0, 0);
      return void outcome.settleAll(queue.line.toArray(), State.Failed, error);
    }
    const waited = error instanceof TimeoutError && settings.worker?.acquireTimeout !== 0;
    this.#refused = leased > 0 && !waited;
    dispatcher.advance();
  }
}

function leased(lease: Lease<Worker>): Worker {
  lease.resource.lease = lease;
  return lease.resource;
}
