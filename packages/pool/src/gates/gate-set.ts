import type { ScaleEvent } from '../api/observation.js';
import type { Demand } from '../task/permit.js';
import type { GateSettings } from '../task/pool-settings.js';
import { BreakerGate } from './breaker.js';
import type { RateName } from './cost.js';
import type { Gate } from './gate.js';
import type { LimitGate } from './limit.js';
import { PauseGate } from './pause.js';
import { RateGate } from './rate.js';
import { ScalingGate, type ScalingOwner } from './scaling.js';
import { SharedGate } from './shared.js';

/** The gates that one set of options calls for: the pool's, or one key's. */
export class GateSet {
  /** Those beside the limit that this process decides alone, in the order to ask them. */
  readonly local: Gate[];
  readonly shared: SharedGate | undefined;
  /** Both of those. */
  readonly all: Gate[];
  readonly scaling: ScalingGate | undefined;
  readonly rateNames: RateName[];
  private readonly bounds: { min: number; max: number };

  /** `pausesFor` says whose hints pause this set. Without it, none do. */
  constructor(
    private readonly owner: ScalingOwner,
    readonly limit: LimitGate,
    min: number,
    { breaker, whenOpen, limiters, scaling, shared }: GateSettings,
    pausesFor: ((demand: Demand) => boolean) | undefined,
  ) {
    this.bounds = { min: Math.max(1, min), max: limit.value };
    this.shared = shared && new SharedGate(owner, shared);
    this.scaling = scaling && new ScalingGate(owner, scaling, limit, this.bounds);
    this.rateNames = [...limiters.map(([name]) => name), ...(this.shared?.rateNames ?? [])];
    this.local = [
      pausesFor && new PauseGate(owner, pausesFor, (ms) => this.shared?.pauseFor(ms)),
      this.scaling,
      breaker && new BreakerGate(owner, breaker, whenOpen === 'hold'),
      ...limiters.map(([name, limiter]) => new RateGate(owner, name, limiter)),
    ].filter((gate) => gate !== undefined);
    this.all = this.shared ? [...this.local, this.shared] : this.local;
  }

  get max(): number {
    return this.bounds.max;
  }

  get decision(): Pick<ScaleEvent, 'limit' | 'pace' | 'reason'> {
    return { limit: this.limit.value, pace: this.scaling?.pace, reason: this.scaling?.reason };
  }

  resize(min: number, max: number): void {
    Object.assign(this.bounds, { min: Math.max(1, min), max });
    if (this.scaling) return this.scaling.resize();
    if (this.limit.value === max) return;
    this.limit.value = max;
    this.owner.onScale();
  }
}
