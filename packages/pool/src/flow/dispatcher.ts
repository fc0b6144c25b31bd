import { abortReason, isFromAnotherRequest } from '@weir/core';
import type { HeldBy } from '../api/observation.js';
import { type Gate, roomAt } from '../gates/gate.js';
import type { Keys } from '../gates/keys.js';
import type { PoolGates } from '../gates/pool-gates.js';
import type { Route } from '../gates/route.js';
import type { Attempts } from '../running/attempts.js';
import { type Counts, State } from '../task/counts.js';
import { Attempt, type Job } from '../task/job.js';
import type { Demand, Permit } from '../task/permit.js';
import type { Feed, Status } from '../task/status.js';
import type { TurnClock } from '../task/turn-clock.js';
import type { Line } from '../waiting/line.js';
import type { Outcomes } from './outcomes.js';
import type { Parking } from './parking.js';

const WRONG_REQUEST =
  "On Cloudflare Workers, one request cannot start another's task. Make a pool for each request, and share a Semaphore or a RateLimiter";

const NO_PERMITS: Permit[] = [];

/** Why no more jobs start. `'nothing'` is no job that could, or a paused pool. */
type Obstacle = Gate | 'slice' | 'nothing';

/** Moves jobs from the line, through the gates, to attempts. */
export class Dispatcher {
  private obstacle: Obstacle = 'nothing';

  constructor(
    private readonly status: Status,
    private readonly counts: Counts,
    private readonly clock: TurnClock,
    /** The accepted jobs that are ready, and the blocked ones that are. */
    private readonly line: Line,
    private readonly blocked: Line,
    private readonly gates: PoolGates,
    private readonly keys: Keys,
    private readonly attempts: Attempts,
    private readonly parking: Parking,
    private readonly outcomes: Outcomes,
    /** What a task with no options asks of the gates. */
    private readonly usualDemand: Demand,
    /** These would pull more jobs if a halted gate opened. */
    private readonly feeds: ReadonlySet<Feed>,
    private readonly intake: { admitBlocked(): boolean },
    private readonly onRoundEnd: () => void,
  ) {}

  /** What the last round ended at, if it was a gate. */
  get heldBy(): HeldBy | undefined {
    return typeof this.obstacle === 'string' ? undefined : this.obstacle.name;
  }

  /** Makes one move. When there is none, ends the round and returns false. */
  next(): boolean {
    const { gates, keys } = this;
    if (keys.hasStale) keys.refresh();
    const obstacle = gates.limit.room() === 0 ? gates.limit : this.startNext();
    if (obstacle === undefined || (this.counts.blocked > 0 && this.intake.admitBlocked()))
      return true;
    this.obstacle = obstacle;
    if (keys.hasUntidy) keys.tidy();
    // A full pool needs nothing of any other gate.
    if (obstacle === gates.limit) gates.waitAtNone();
    else this.waitFor(obstacle);
    this.onRoundEnd();
    return false;
  }

  /** How many more such jobs could start now, counting workers that have yet to be created. */
  openings(job?: Job, except?: Gate): number {
    const free = this.gates.limit.room() - this.parking.resumable;
    if (free <= 0 || this.status.state === 'paused') return 0;
    return Math.min(
      free,
      roomAt(this.gates.route.gates, job?.settings ?? this.usualDemand, except),
    );
  }

  /** Takes one step in a pool that has a free place, or says what prevents it. */
  private startNext(): Obstacle | undefined {
    const { keys, outcomes } = this;
    if (this.parking.resumable > 0) return void this.parking.resumeNext();
    if (this.status.state === 'paused') return 'nothing';
    const job = this.line.peek();
    if (job === undefined) return this.counts.blocked > 0 ? this.obstacleOfBlocked() : 'nothing';

    const aborted = abortedSignal(job);
    // Watchers of a shared signal are told one by one, and this job's turn may not have come.
    if (aborted) return void outcomes.settle(job, State.Cancelled, abortReason(aborted));
    if (keys.asking.size >= this.gates.limit.room() && !job.key?.urgent) {
      return keys.asking.keys().next().value!.shared;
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

  /** With no place in the queue to wait in, a blocked job waits at the gates. */
  private obstacleOfBlocked(): Obstacle | undefined {
    const job = this.blocked.peek();
    if (job === undefined) return 'nothing';
    const { settings } = job;
    // Even one that its key's breaker will refuse is let in only when the pool's gates are open.
    const shut = this.keys.routeOf(job).firstShut(settings) ?? this.gates.route.firstShut(settings);
    return shut ? this.stopAt(shut, job) : 'nothing';
  }

  /** Every call of a gate may run user code, and so change which job is next. */
  private pass(job: Job, route: Route): Obstacle | undefined {
    const asks = route.gates.length > 0;
    const shut = asks ? this.firstShut(job, route) : undefined;
    if (!this.clock.allowsStart() && !route.urgent) return shut ? this.stopAt(shut, job) : 'slice';
    const refusal = asks ? route.refusal(job.settings) : undefined;
    if (refusal !== undefined) {
      return this.isNext(job) ? void this.outcomes.refuse(job, refusal.error) : undefined;
    }
    if (shut !== undefined) return this.stopAt(shut, job);

    const worker = this.gates.workers.tryTake();
    if (worker === undefined) return this.gates.workers;
    const permits = asks ? route.take(job.settings, worker) : NO_PERMITS;
    if (!Array.isArray(permits)) return this.stopAt(permits, job);
    // The limit comes last, so that no user code runs once it is taken.
    if (worker.usable && this.isNext(job) && route.limit.tryTake()) {
      this.attempts.start(new Attempt(job, this.outcomes.begin(job), worker, route.limit, permits));
    } else route.undo([...permits, worker]);
    return undefined;
  }

  private firstShut(job: Job, route: Route): Gate | undefined {
    const shut = route.firstShut(job.settings);
    if (shut === undefined || !job.key?.urgent) return shut;
    // While this job's key was asking, the pool may have joined a limiter's line for a later one.
    this.gates.waitAt(undefined, 0, job.settings, true);
    return route.firstShut(job.settings);
  }

  /** A gate of one key stops that key alone. */
  private stopAt(gate: Gate, job: Job): Gate | undefined {
    return this.keys.turnBack(job, gate) ? undefined : gate;
  }

  private isNext(job: Job): boolean {
    return this.status.state !== 'paused' && this.line.peek() === job && !abortedSignal(job);
  }

  private waitFor(obstacle: Obstacle): void {
    const { gates, keys, line } = this;
    const { workers } = gates;
    let shut = typeof obstacle === 'string' ? undefined : obstacle;
    if (obstacle === 'nothing' && this.status.state !== 'paused' && this.feeds.size > 0)
      shut = gates.halted;
    const job = shut && (line.peek() ?? this.blocked.peek());
    const count = shut ? Math.max(1, Math.min(this.openings(job, shut), line.startable)) : 0;
    const awaitsPermit = (shut !== undefined && shut === gates.shared) || keys.awaitPermit;
    gates.waitAt(shut, count, job?.settings ?? this.usualDemand, awaitsPermit);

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
