import { abortReason, isFromAnotherRequest } from '@weir/core';
import type { HeldBy } from '../api/observation.js';
import type { Gate } from '../gates/gate.js';
import type { Keys } from '../gates/keys.js';
import type { PoolGates } from '../gates/pool-gates.js';
import type { Route } from '../gates/route.js';
import type { Attempts } from '../running/attempts.js';
import { State } from '../task/counts.js';
import type { Job } from '../task/job.js';
import type { Demand } from '../task/permit.js';
import type { Status } from '../task/status.js';
import type { TurnClock } from '../task/turn-clock.js';
import type { Line } from '../waiting/line.js';
import type { Outcomes } from './outcomes.js';
import type { Parking } from './parking.js';

interface Uses {
  readonly status: Status;
  readonly clock: TurnClock;
  /** The accepted jobs that are ready, and the blocked ones that are. */
  readonly line: Line;
  readonly blocked: Line;
  readonly gates: PoolGates;
  readonly keys: Keys;
  readonly attempts: Attempts;
  readonly parking: Parking;
  readonly outcomes: Outcomes;
  /** What a task with no options asks of the gates. */
  readonly usualDemand: Demand;
  readonly admitBlocked: () => boolean;
  /** Whether a consumer would pull more jobs if a halted gate opened. */
  readonly hasConsumers: () => boolean;
  readonly onRoundEnd: () => void;
}

const WRONG_REQUEST =
  "On Cloudflare Workers, one request cannot start another's task. Make a pool for each request, and share a Semaphore or a RateLimiter";

/** Why no more jobs start. `'nothing'` is no job that could, or a paused pool. */
type Obstacle = Gate | 'slice' | 'nothing';

/** Moves jobs from the line, through the gates, to attempts. */
export class Dispatcher {
  private obstacle: Obstacle = 'nothing';

  constructor(private readonly uses: Uses) {}

  /** What the last round ended at, if it was a gate. */
  get heldBy(): HeldBy | undefined {
    return typeof this.obstacle === 'string' ? undefined : this.obstacle.name;
  }

  /** Makes one move. When there is none, ends the round and returns false. */
  next(): boolean {
    const { gates, keys, admitBlocked, onRoundEnd } = this.uses;
    keys.refresh();
    const obstacle = this.startNext();
    if (obstacle === undefined || admitBlocked()) return true;
    this.obstacle = obstacle;
    keys.tidy();
    if (obstacle === gates.limit) this.waitForPlace();
    else this.waitFor(obstacle);
    onRoundEnd();
    return false;
  }

  /** How many more such jobs could start now, counting workers that have yet to be created. */
  openings(job?: Job, except?: Gate): number {
    const { gates, parking, status, usualDemand } = this.uses;
    const free = gates.limit.room() - parking.resumable;
    if (free <= 0 || status.state === 'paused') return 0;
    return Math.min(free, gates.route.room(job?.settings ?? usualDemand, except));
  }

  /** Takes one step, or says what prevents it. */
  private startNext(): Obstacle | undefined {
    const { blocked, gates, keys, line, outcomes, parking, status } = this.uses;
    if (gates.limit.room() === 0) return gates.limit;
    if (parking.resumable > 0) return void parking.resumeNext();
    if (status.state === 'paused') return 'nothing';

    const job = line.peek();
    if (job === undefined) {
      // With no place in the queue to wait in, a blocked job waits at the gates.
      const first = blocked.peek();
      if (first === undefined) return 'nothing';
      // Even one that its key's breaker will refuse is let in only when the pool's gates are open.
      const shut =
        keys.routeOf(first).firstShut(first.settings) ?? gates.route.firstShut(first.settings);
      return shut ? this.stopAt(shut, first) : 'nothing';
    }
    const aborted = abortedSignal(job);
    // Watchers of a shared signal are told one by one, and this job's turn may not have come.
    if (aborted) return void outcomes.settle(job, State.Cancelled, abortReason(aborted));
    if (keys.asking.size >= gates.limit.room() && !job.key?.urgent) {
      return keys.asking.keys().next().value!.own.shared;
    }
    // Started here, it would stop when this request ends, and never give its worker back.
    if (isFromAnotherRequest(job.context)) {
      return void outcomes.settle(job, State.Failed, new Error(WRONG_REQUEST));
    }
    try {
      return this.pass(job, keys.routeOf(job));
    } catch (error) {
      // A gate that throws fails this job, and nothing else.
      return void outcomes.settle(job, State.Failed, error);
    }
  }

  /** Every call of a gate may run user code, and so change which job is next. */
  private pass(job: Job, route: Route): Obstacle | undefined {
    const { attempts, clock, outcomes } = this.uses;
    let shut = route.firstShut(job.settings);
    if (shut !== undefined && job.key?.urgent) {
      // While this job's key was asking, the pool may have joined a limiter's line for a later one.
      this.uses.gates.waitAt(undefined, 0, job.settings, true);
      shut = route.firstShut(job.settings);
    }
    if (!clock.allowsStart() && !route.gates.some((gate) => gate.urgent)) {
      return shut ? this.stopAt(shut, job) : 'slice';
    }
    const refusal = route.refusal(job.settings);
    if (refusal !== undefined) {
      return this.isNext(job) ? void outcomes.refuse(job, refusal.error) : undefined;
    }
    const taken = shut ?? route.take(job.settings);
    if (!Array.isArray(taken)) return this.stopAt(taken, job);
    if (taken[0].usable && this.isNext(job)) attempts.start(job, outcomes.begin(job), taken);
    else route.undo(taken);
    return undefined;
  }

  /** A gate of one key stops that key alone. */
  private stopAt(gate: Gate, job: Job): Gate | undefined {
    return this.uses.keys.turnBack(job, gate) ? undefined : gate;
  }

  private isNext(job: Job): boolean {
    const { line, status } = this.uses;
    return status.state !== 'paused' && line.peek() === job && !abortedSignal(job);
  }

  /** A full pool needs nothing of any other gate. */
  private waitForPlace(): void {
    const { gates } = this.uses;
    gates.waitAt(undefined, 0, undefined, false);
    gates.workers.want(0);
  }

  private waitFor(obstacle: Obstacle): void {
    const { blocked, gates, hasConsumers, keys, line, status, usualDemand } = this.uses;
    const { workers } = gates;
    let shut = typeof obstacle === 'string' ? undefined : obstacle;
    if (obstacle === 'nothing' && status.state !== 'paused' && hasConsumers()) shut = gates.halted;
    const job = shut && (line.peek() ?? blocked.peek());
    const count = shut ? Math.max(1, Math.min(this.openings(job, shut), line.startable)) : 0;
    const awaitsPermit = (shut !== undefined && shut === gates.shared) || keys.awaitPermit;
    gates.waitAt(shut, count, job?.settings ?? usualDemand, awaitsPermit);

    if (shut === workers) workers.want(count);
    else if (workers.instant) workers.want(0);
    // A grant must be used at once, so a worker stands by for it.
    else if (shut?.awaitsGrant || keys.awaitingGrants.size > 0) workers.want(1);
    else if (obstacle !== 'slice') workers.want(0);
  }
}

function abortedSignal({ settings, observer }: Job): AbortSignal | undefined {
  if (settings.signal?.aborted) return settings.signal;
  return observer?.signal?.aborted ? observer.signal : undefined;
}
