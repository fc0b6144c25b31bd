import type { Engine } from './engine.js';
import type { Gate } from './gates.js';
import { type Job, State } from './job.js';

/** Why no more jobs start. `'nothing'` is no job, no free place, or a paused pool. */
type Obstacle = Gate | 'worker' | 'slice' | 'nothing';

/**
 * Moves jobs from the queue, through the gates, to workers.
 *
 * User code runs in the middle of most steps, and may call the pool. So a step first makes its
 * whole change of state, between `hold` and `release`, and dispatch runs as a loop once the
 * outermost step is over. No stack grows, and nothing starts on a half-made change.
 */
export class Dispatcher {
  private readonly engine: Engine;
  private holds = 0;
  private changed = false;

  constructor(engine: Engine) {
    this.engine = engine;
  }

  hold(): void {
    this.holds++;
  }

  release(): void {
    this.holds--;
    this.advance();
  }

  /** Ends a hold during which the holder itself left nothing for dispatch to do. */
  releaseUnchanged(): void {
    this.holds--;
    if (this.changed) this.advance();
  }

  /** Call after anything that may let a job start, or the pool go idle. */
  advance(): void {
    this.changed = this.holds > 0 || !this.saturated();
    if (this.holds === 0 && this.changed) this.dispatch();
  }

  /** How many more jobs could start now, counting workers that have yet to be created. */
  openings(): number {
    const { attempts, gates, lifecycle, limit, parking } = this.engine;
    if (lifecycle.paused) return 0;
    const free = Math.max(0, limit.value - attempts.busy - parking.resumable);
    return gates === undefined || free === 0 ? free : Math.min(free, gates.available);
  }

  /** Whether a newcomer would start without waiting for any other job. */
  couldStart(job: Job): boolean {
    const { line } = this.engine.queue;
    return this.openings() > line.startable && line.hasRoomFor(job.settings.key);
  }

  /** The usual state of a busy pool: every worker is in use, and nothing else needs attention. */
  private saturated(): boolean {
    const { attempts, consumers, counts, limit, simple, workers } = this.engine;
    if (!simple || attempts.busy < limit.value || workers.atHand.length > 0) return false;
    return counts.stopping === 0 && counts.blocked === 0 && consumers.size === 0;
  }

  private dispatch(): void {
    const { admission, lifecycle } = this.engine;
    this.holds++;
    while (this.changed) {
      this.changed = false;
      const obstacle = this.startNext();
      if (obstacle === undefined) this.changed = !this.saturated();
      else if (admission.admitBlocked()) this.changed = true;
      else {
        this.waitFor(obstacle);
        lifecycle.review();
      }
    }
    this.holds--;
  }

  /** Takes one step, or says what prevents it. */
  private startNext(): Obstacle | undefined {
    const { admission, attempts, gates, lifecycle, limit, outcome, parking, queue, workers } =
      this.engine;
    if (attempts.busy >= limit.value) return 'nothing';
    if (parking.resumable > 0) return void parking.resumeNext();
    if (lifecycle.paused) return 'nothing';

    const job = queue.line.peek();
    if (job === undefined) {
      // With no queue to wait in, blocked jobs wait at the gates.
      if (gates === undefined || !admission.hasReadyBlocked || gates.available > 0)
        return 'nothing';
      return gates.holding ? 'breaker' : 'rate';
    }
    const aborted = abortedSignal(job);
    // Watchers of a shared signal are told one by one, and this job's turn may not have come.
    if (aborted) return void outcome.settle(job, State.Cancelled, aborted.reason);
    if (gates?.holding) return 'breaker';
    if (!gates?.granted && !this.engine.clock.allowsStart()) return 'slice';

    const refusal = gates?.refusal();
    if (refusal !== undefined) {
      if (this.isNext(job)) {
        queue.line.take(job);
        attempts.refuse(job, refusal.error);
      }
      return undefined;
    }

    const worker = workers.take();
    if (worker === undefined) return 'worker';
    // The hooks of workers, and the listeners of either gate, may have changed anything.
    const permit = gates !== undefined && this.isNext(job) ? gates.pass() : undefined;
    if (typeof permit === 'string' || worker.invalid || !this.isNext(job)) {
      workers.putBack(worker);
      if (typeof permit === 'string') return permit;
      return void permit?.ignore();
    }
    queue.line.take(job);
    attempts.start(job, worker, permit);
    return undefined;
  }

  private isNext(job: Job): boolean {
    const { attempts, lifecycle, limit, queue } = this.engine;
    const mayStart = !lifecycle.paused && attempts.busy < limit.value;
    return mayStart && queue.line.peek() === job && !abortedSignal(job);
  }

  private waitFor(obstacle: Obstacle): void {
    const { gates, queue, settings, workers } = this.engine;
    gates?.waitAt(obstacle === 'breaker' || obstacle === 'rate' ? obstacle : undefined);
    // A grant of the rate limit must be used at once, so a worker stands by for it.
    if (obstacle === 'rate') workers.settle(1, 0);
    else if (obstacle === 'worker') {
      workers.settle(0, Math.max(1, Math.min(this.openings(), queue.line.startable)));
    } else if (obstacle !== 'slice' || settings.worker === undefined) workers.settle(0, 0);
  }
}

function abortedSignal({ settings, observer }: Job): AbortSignal | undefined {
  if (settings.signal?.aborted) return settings.signal;
  return observer?.signal?.aborted ? observer.signal : undefined;
}
