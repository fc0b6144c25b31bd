import type { Deadlines } from '@weir/core';
import type { Gate } from '../gates/gate.js';
import type { Keys } from '../gates/keys.js';
import type { Route } from '../gates/route.js';
import type { Job } from '../task/job.js';
import type { TurnClock } from '../task/turn-clock.js';

/**
 * Replaces the timers that an earlier test or request took with it, when a new caller comes to
 * depend on them. Call it inside a step, whose round of dispatch renews the waits at gates.
 */
export class Revival {
  constructor(
    private readonly clock: TurnClock,
    private readonly deadlines: Deadlines,
    private readonly gracePeriods: Deadlines,
    private readonly route: Route,
    private readonly workers: Gate,
    private readonly keys: Keys,
  ) {}

  /** For a job that has just come. */
  forJob(job: Job): void {
    this.revive(this.keys.routeOf(job));
  }

  /** For a caller that waits for every job. */
  forAll(): void {
    this.revive(this.route);
    for (const key of this.keys.all.values()) this.revive(key.route);
  }

  private revive({ gates }: Route): void {
    const { clock, deadlines, gracePeriods, workers } = this;
    clock.revive();
    deadlines.revive();
    gracePeriods.revive();
    workers.revive?.();
    for (const gate of gates) gate.revive?.();
  }
}
