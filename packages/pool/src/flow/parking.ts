import { invalid, isThenable } from '@weir/core';
import type { Keys } from '../gates/keys.js';
import type { WorkerGate } from '../gates/workers.js';
import { type Attempt, Phase } from '../task/job.js';
import { Ending } from '../task/permit.js';
import type { Steps } from '../task/steps.js';
import type { Line, NewLine } from '../waiting/line.js';

/** One call of `park`. */
interface Park {
  /** Settles the promise that it returned. Set once what it waits for has settled. */
  resume: (() => void) | undefined;
  readonly reject: (error: unknown) => void;
}

/** Attempts that have given up their place while they wait, usually for their own subtasks. */
export class Parking {
  readonly parks = new Map<Attempt, Park[]>();
  /** Jobs whose parks are all over, and that now want a place back. */
  private readonly resuming: Line;

  constructor(
    private readonly workers: WorkerGate,
    private readonly steps: Steps,
    private readonly keys: Keys,
    newLine: NewLine,
  ) {
    this.resuming = newLine({ agingInterval: Infinity }, (key) => key.places);
  }

  get resumable(): number {
    return this.resuming.startable;
  }

  park<U>(attempt: Attempt, waiting: PromiseLike<U>): Promise<U> {
    const { keys, steps } = this;
    return new Promise((resolve, reject) => {
      if (!this.workers.instant) {
        throw new TypeError(
          'park cannot be used in a pool with worker: it would lose its resource',
        );
      }
      if (keys.routeOf(attempt.job).isShared) {
        throw new TypeError('park cannot be used with shared: its slot would stay taken');
      }
      if (!isThenable<unknown>(waiting)) throw invalid("park's argument", 'a promise', waiting);
      const park: Park = { resume: undefined, reject };
      const finish = (resume: () => void): void => {
        if (!this.parks.get(attempt)?.includes(park)) return resume();
        if (park.resume) return;
        park.resume = resume;
        steps.run(() => this.requestPlace(attempt));
      };
      Promise.resolve(waiting).then(
        (value) => finish(() => resolve(value)),
        (error: unknown) => finish(() => reject(error)),
      );
      if (attempt.aborter?.aborted) throw attempt.aborter.reason;
      if (attempt.phase !== Phase.Running) return;

      this.parks.set(attempt, [...(this.parks.get(attempt) ?? []), park]);
      this.resuming.remove(attempt.job);
      if (!attempt.parked) steps.run(() => vacate(attempt));
    });
  }

  /** Ends an aborted attempt's parks. It still needs a place, to run its `catch` and `finally`. */
  interrupt(attempt: Attempt, reason: unknown): void {
    const parks = this.parks.get(attempt);
    if (!parks) return;
    for (const park of parks) park.resume = () => park.reject(reason);
    this.requestPlace(attempt);
  }

  resumeNext(): void {
    const job = this.resuming.peek()!;
    const worker = this.workers.tryTake();
    // A listener may have heard of a new worker, and changed anything.
    if (!worker || this.resuming.peek() !== job || !this.keys.routeOf(job).limit.tryTake()) {
      return worker?.undo();
    }
    const attempt = job.attempt!;
    this.resuming.take(job);
    attempt.parked = false;
    attempt.worker = worker;
    worker.attempt = attempt;
    job.key?.touch();
    this.dismiss(attempt);
  }

  /** Lets an attempt's parks settle as soon as they can: it has a place again, or has ended. */
  dismiss(attempt: Attempt): void {
    for (const park of this.parks.get(attempt) ?? []) park.resume?.();
    if (this.parks.delete(attempt)) this.resuming.remove(attempt.job);
  }

  // Taking a place back for one park while another still waits could deadlock that one's subtask.
  private requestPlace(attempt: Attempt): void {
    if (!this.parks.get(attempt)!.every((park) => park.resume)) return;
    this.resuming.remove(attempt.job);
    this.resuming.push(attempt.job);
  }
}

function vacate(attempt: Attempt): void {
  attempt.parked = true;
  attempt.worker.attempt = undefined;
  attempt.limit.release();
  attempt.worker.release(Ending.Normal);
}
