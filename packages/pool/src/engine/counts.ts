import { type Job, State } from './job.js';

/** How many jobs are in each state. Every change of state goes through here, so they add up. */
export class Counts {
  stopping = 0;
  retries = 0;
  private readonly byState = new Array<number>(State.Rejected + 1).fill(0);
  private unfinished = 0;

  move(job: Job, to: State): void {
    if (job.state === State.New) this.unfinished++;
    else this.byState[job.state]!--;
    this.byState[to]!++;
    job.state = to;
    if (to >= State.Succeeded) this.unfinished--;
  }

  of(state: State): number {
    return this.byState[state]!;
  }

  get blocked(): number {
    return this.of(State.Blocked);
  }

  get queued(): number {
    return this.of(State.Queued) + this.of(State.Delayed);
  }

  get retrying(): number {
    return this.of(State.Backoff) + this.of(State.Requeued);
  }

  /** Unfinished jobs that are not running. */
  get waiting(): number {
    return this.unfinished - this.of(State.Running);
  }

  get idle(): boolean {
    return this.unfinished === 0 && this.stopping === 0;
  }
}
