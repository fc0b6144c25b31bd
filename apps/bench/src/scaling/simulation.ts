import type { Scaler, ScalingPolicy, ScalingSample } from '@weir/pool';
import { randomFrom } from './distributions.js';
import {
  type Client,
  type PhaseResult,
  type Scenario,
  stage,
  type Surroundings,
} from './scenario.js';
import type { Failure } from './service.js';
import { Timeline } from './timeline.js';

/** Runs a scenario on a model of the pool, which is quick enough for sweeps and searches. */
export function simulate(policy: ScalingPolicy, scenario: Scenario): PhaseResult[] {
  const timeline = new Timeline();
  const results = stage(scenario, policy, timeline, (around) => new ModelPool(around));
  while (results.length < scenario.phases.length) timeline.step();
  return results;
}

/** Drives a policy as `Pool` does, without its promises and timers. */
class ModelPool implements Client {
  readonly #around: Surroundings;
  readonly #scaler: Scaler;
  readonly #maxWorkers: number;
  readonly #random = randomFrom(0);
  /** For each task that is ready to be tried again, the attempts that it has had. */
  readonly #retries: number[] = [];
  #running = 0;
  #saturated = false;
  #startedAt = -Infinity;
  #wakeAt = Infinity;
  queued = 0;
  limit = 1;

  constructor(around: Surroundings) {
    this.#around = around;
    this.#maxWorkers = around.scenario.maxWorkers ?? 500;
    this.#scaler = around.policy({ min: 1, max: this.#maxWorkers });
    this.#apply(this.#scaler.initial);
    if (this.#scaler.onTick) this.#scheduleTick();
  }

  offer(queued: number): void {
    this.queued = queued;
    this.#fill();
  }

  #fill(): void {
    const { timeline } = this.#around;
    while (this.#running < this.limit && this.queued + this.#retries.length > 0) {
      const due = this.#startedAt + 1000 / (this.#scaler.pace ?? Infinity);
      if (due > timeline.now + 1e-6) return this.#wake(due);
      if (this.#retries.length === 0) this.queued--;
      this.#start((this.#retries.shift() ?? 0) + 1);
    }
    this.#saturated ||= this.#running >= this.limit;
  }

  #wake(at: number): void {
    const { timeline } = this.#around;
    if (at >= this.#wakeAt) return;
    this.#wakeAt = at;
    timeline.after(at - timeline.now, () => {
      if (this.#wakeAt !== at) return;
      this.#wakeAt = Infinity;
      this.#fill();
    });
  }

  #start(attempt: number): void {
    const { timeline, timeOrigin, service, scenario } = this.#around;
    const startedAt = (this.#startedAt = timeline.now);
    let ended = false;
    const end = (outcome: ScalingSample['outcome'], error?: Failure): void => {
      if (ended) return;
      ended = true;
      if (outcome === 'success' || attempt > (scenario.retry ?? 0)) {
        this.#around.onTaskEnd(outcome === 'success');
      } else this.#retry(attempt, error?.retryAfter ?? 0);
      const [duration, time] = [timeline.now - startedAt, timeOrigin + timeline.now];
      const sample = {
        duration,
        time,
        outcome,
        error,
        running: this.#running--,
        limit: this.limit,
      };
      this.#apply(this.#scaler.onSample?.(sample));
    };
    this.#running++;
    service.call((_, failure) => end(failure ? 'failure' : 'success', failure));
    if (scenario.runTimeout) timeline.after(scenario.runTimeout, () => end('timeout'));
  }

  #retry(attempts: number, hint: number): void {
    const backoff = 100 * 2 ** (attempts - 1) * this.#random();
    this.#around.timeline.after(Math.max(hint, backoff), () => {
      this.#retries.push(attempts);
      this.#fill();
    });
  }

  #scheduleTick(): void {
    this.#around.timeline.after(this.#scaler.interval ?? 1000, () => {
      const { limit, queued } = this;
      const load = { limit, queued, running: this.#running, saturated: this.#saturated };
      this.#saturated = false;
      this.#apply(this.#scaler.onTick?.(load));
      this.#scheduleTick();
    });
  }

  #apply(wanted: number | void): void {
    const limit = Math.max(1, Math.min(Math.floor(wanted ?? this.limit), this.#maxWorkers));
    if (limit !== this.limit) this.#around.onLimit((this.limit = limit));
    this.#fill();
  }
}
