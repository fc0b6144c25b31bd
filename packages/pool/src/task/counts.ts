/** Where a job is. The order matters: from `Succeeded` on, it has settled. */
export const enum State {
  New,
  Blocked,
  Delayed,
  Queued,
  Running,
  /** Waiting out a retry's delay, or for the attempt before to end. */
  Backoff,
  /** Back in the queue for a retry. */
  Requeued,
  Succeeded,
  Failed,
  Cancelled,
  /** Never accepted. */
  Rejected,
}

export type Settled = State.Succeeded | State.Failed | State.Cancelled | State.Rejected;

interface Counted {
  state: State;
  readonly key: { readonly counts: Counts; touch(): void } | undefined;
}

/** How many jobs of a pool, or of one key, are in each state. */
export class Counts {
  /** Attempts that timed out or were cancelled, and are still executing. */
  stopping = 0;
  /** Attempts whose function has ended, and that a `hold` keeps in place. */
  holding = 0;
  retries = 0;
  private readonly byState = new Array<number>(State.Rejected + 1).fill(0);
  private unfinished = 0;

  /** Every change of a job's state goes through here, so the counts always add up. */
  move(job: Counted, to: State): void {
    const { state, key } = job;
    job.state = to;
    this.shift(state, to);
    if (key === undefined) return;
    key.counts.shift(state, to);
    key.touch();
  }

  /** Counts an attempt that goes on although its outcome is known. */
  linger({ key }: Counted, kind: 'stopping' | 'holding', change: 1 | -1): void {
    this[kind] += change;
    if (key === undefined) return;
    key.counts[kind] += change;
    key.touch();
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

  get inLine(): number {
    return this.of(State.Queued) + this.of(State.Requeued);
  }

  /** Jobs that were accepted, and have settled. */
  get settled(): number {
    return this.of(State.Succeeded) + this.of(State.Failed) + this.of(State.Cancelled);
  }

  /** Unfinished jobs that are not running. */
  get waiting(): number {
    return this.unfinished - this.of(State.Running);
  }

  get idle(): boolean {
    return this.unfinished + this.stopping + this.holding === 0;
  }

  private shift(from: State, to: State): void {
    if (from === State.New) this.unfinished++;
    else this.byState[from]!--;
    this.byState[to]!++;
    if (to >= State.Succeeded) this.unfinished--;
  }
}
