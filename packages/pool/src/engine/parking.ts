import { invalid, isThenable } from '@weir/core';
import { type Attempt, Phase } from './attempt.js';
import type { Engine } from './engine.js';
import type { Line } from './line.js';

/** One call of `park`. */
interface Park {
  /** Settles the promise that it returned. Set once what it waits for has settled. */
  resume: (() => void) | undefined;
  readonly reject: (error: unknown) => void;
}

/** Attempts that have lent out their worker while they wait, usually for their own subtasks. */
export class Parking {
  readonly #engine: Engine;
  readonly #parks = new Map<Attempt, Park[]>();
  /** Jobs whose parks are all over, and that now want a worker back. */
  readonly #resuming: Line;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#resuming = engine.newLine({ agingInterval: Infinity });
  }

  get resumable(): number {
    return this.#resuming.startable;
  }

  get size(): number {
    return this.#parks.size;
  }

  attempts(): Iterable<Attempt> {
    return this.#parks.keys();
  }

  park<U>(attempt: Attempt, waiting: PromiseLike<U>): Promise<U> {
    const { attempts, dispatcher, settings, workers } = this.#engine;
    return new Promise((resolve, reject) => {
      if (settings.worker) {
        throw new TypeError(
          'park cannot be used in a pool with worker: it would lose its resource',
        );
      }
      if (!isThenable<unknown>(waiting)) throw invalid("park's argument", 'a promise', waiting);
      const park: Park = { resume: undefined, reject };
      const finish = (resume: () => void): void => {
        if (!this.#parks.get(attempt)?.includes(park)) return resume();
        if (park.resume) return;
        park.resume = resume;
        this.#requestWorker(attempt);
        dispatcher.advance();
      };
      Promise.resolve(waiting).then(
        (value) => finish(() => resolve(value)),
        (error: unknown) => finish(() => reject(error)),
      );
      if (attempt.aborter?.aborted) throw attempt.aborter.reason;
      if (attempt.phase !== Phase.Running) return;

      this.#parks.set(attempt, [...(this.#parks.get(attempt) ?? []), park]);
      this.#resuming.remove(attempt.job);
      if (attempt.parked) return;
      dispatcher.hold();
      attempts.vacate(attempt);
      // The relay stays with the attempt, whose result is still to come.
      attempt.worker.relay = undefined;
      workers.release(attempt.worker);
      dispatcher.release();
    });
  }

  /** Ends an aborted attempt's parks. It still needs a worker, to run its `catch` and `finally`. */
  interrupt(attempt: Attempt, reason: unknown): void {
    const parks = this.#parks.get(attempt);
    if (!parks) return;
    for (const park of parks) park.resume = () => park.reject(reason);
    this.#requestWorker(attempt);
  }

  resumeNext(): void {
    const { attempts, limit, workers } = this.#engine;
    const worker = workers.take()!;
    // A listener may have heard of a new worker, and changed anything.
    const job = attempts.busy < limit.value ? this.#resuming.peek() : undefined;
    if (!job) return workers.putBack(worker);
    this.#resuming.take(job);
    attempts.occupy(job.attempt!, worker);
    this.dismiss(job.attempt!);
  }

  /** Lets an attempt's parks settle as soon as they can: it has a worker again, or has ended. */
  dismiss(attempt: Attempt): void {
    for (const park of this.#parks.get(attempt)!) park.resume?.();
    this.#parks.delete(attempt);
    this.#resuming.remove(attempt.job);
  }

  // Taking a worker back for one park while another still waits could deadlock that one's subtask.
  #requestWorker(attempt: Attempt): void {
    if (!this.#parks.get(attempt)!.every((park) => park.resume)) return;
    this.#resuming.remove(attempt.job);
    this.#resuming.push(attempt.job);
  }
}
