import {
  Alarm,
  checkInterval,
  checkNumber,
  checkObject,
  type Deadline,
  Deadlines,
  invalid,
  now,
} from '@weir/core';
import type { Scaler, ScalingPolicy, ScalingSample } from '../scaling/policy.js';
import type { Counts } from '../task/counts.js';
import type { Outcome, Permit } from '../task/permit.js';
import type { Gate, GateOwner } from './gate.js';
import type { LimitGate } from './limit.js';

/** After this many ticks with nothing to do, ticking stops, so that a forgotten pool is collected. */
const MAX_IDLE_TICKS = 100;
/** A start this many milliseconds late keeps to the schedule, or timers would cap the pace. */
const TIMER_SLACK = 4;

export interface ScalingOwner extends GateOwner {
  readonly counts: Counts;
  /** Tasks that a higher limit would start, and blocked submitters. */
  readonly backlog: () => number;
  /** The limit or the pace has changed. */
  readonly onScale: () => void;
}

class Sample implements ScalingSample {
  readonly #time: number;

  constructor(
    public duration: number,
    public outcome: ScalingSample['outcome'],
    public error: unknown,
    public running: number,
    public limit: number,
    time: number,
  ) {
    this.#time = time;
  }

  /** A getter, so that a copy whose `duration` is in other units is not left with a clock at odds. */
  get time(): number {
    return this.#time;
  }
}

/** Consults a scaling policy: moves a limit as it says, and as a gate, spaces starts at its pace. */
export class ScalingGate implements Gate {
  readonly name = 'rate';
  /** Starts a second, if they are paced. */
  pace: number | undefined;
  reason: string | undefined = undefined;
  private readonly scaler: Scaler;
  private readonly alarm: Alarm;
  private readonly ticks = new Deadlines();
  private interval = Infinity;
  private tick: Deadline | undefined = undefined;
  private idleTicks = 0;
  private saturated = false;
  /** When the latest start was due. */
  private lastStart = -Infinity;
  /** Turns `now()` into the time of day, which policies on different machines have in common. */
  private readonly origin = Date.now() - now();

  constructor(
    private readonly owner: ScalingOwner,
    policy: ScalingPolicy,
    private readonly limit: LimitGate,
    /** The policy holds this object, and so sees the pool being resized. */
    private readonly bounds: { min: number; max: number },
  ) {
    const scaler = (this.scaler = checkObject('What scaling returns', policy(bounds)));
    const { initial, interval = 1000 } = scaler;
    limit.value = this.clamp(checkNumber("The scaling policy's initial", initial, -Infinity));
    checkInterval("The scaling policy's interval", interval);
    if (scaler.onTick) this.interval = interval;
    this.pace = paceOf(scaler);
    this.alarm = new Alarm(owner.deadlines, owner.wake);
  }

  room(): number {
    if (this.pace === undefined) return Infinity;
    const gap = 1000 / this.pace;
    const late = now() - (this.lastStart + gap);
    return late < 0 ? 0 : late > TIMER_SLACK ? 1 : 1 + Math.floor(late / gap);
  }

  tryTake(): Permit | undefined {
    const { lastStart, pace } = this;
    const startedAt = now();
    const due = pace === undefined ? startedAt : lastStart + 1000 / pace;
    if (startedAt < due) return undefined;
    this.lastStart = startedAt - due > TIMER_SLACK ? startedAt : due;
    return {
      undo: () => (this.lastStart = lastStart),
      report: (outcome, error, ended) => this.sample(startedAt, outcome, error, ended),
    };
  }

  want(count: number): void {
    if (count > 0) this.alarm.setTo(this.lastStart + 1000 / (this.pace ?? Infinity));
    else this.alarm.stop();
    if (this.interval === Infinity) return;
    const { counts, backlog } = this.owner;
    const full = this.limit.room() === 0;
    this.saturated ||= full;
    if (!counts.idle) this.idleTicks = 0;
    if (this.idleTicks < MAX_IDLE_TICKS) this.tick ??= this.ticks.set(this.interval, this.onTick);
    // Only a backlog that a higher limit would start depends on the tick.
    this.ticks.hold(full && this.limit.value < this.bounds.max && backlog() > 0);
  }

  /** Call after `bounds` has changed. */
  resize(): void {
    this.apply(this.limit.value, this.pace);
  }

  revive(): void {
    this.ticks.revive();
  }

  stop(): void {
    this.interval = Infinity;
    this.ticks.cancel(this.tick);
  }

  private sample(startedAt: number, outcome: Outcome, error: unknown, ended: boolean): void {
    const { limit, scaler } = this;
    if (outcome === 'cancelled' || scaler.onSample === undefined) return;
    const endedAt = now();
    const running = limit.busy + (ended ? 1 : 0);
    const time = this.origin + endedAt;
    const sample = new Sample(endedAt - startedAt, outcome, error, running, limit.value, time);
    this.consult(() => scaler.onSample!(sample));
  }

  private readonly onTick = (): void => {
    const { value: limit, busy: running } = this.limit;
    const load = { limit, running, queued: this.owner.backlog(), saturated: this.saturated };
    this.saturated = false;
    this.consult(() => this.scaler.onTick!(load));
    this.idleTicks = this.limit.value === limit ? this.idleTicks + 1 : 0;
    this.tick = undefined;
    this.owner.wake();
  };

  private consult(hook: () => number | void): void {
    try {
      const answer = hook();
      if (answer !== undefined) checkNumber("The scaling policy's limit", answer, -Infinity);
      this.apply(answer ?? this.limit.value, paceOf(this.scaler));
    } catch (error) {
      this.owner.onError(error);
    }
  }

  private apply(wanted: number, pace: number | undefined): void {
    const limit = this.clamp(wanted);
    if (limit === this.limit.value && pace === this.pace) return;
    this.limit.value = limit;
    this.pace = pace;
    this.reason = this.scaler.reason;
    this.owner.onScale();
  }

  private clamp(wanted: number): number {
    return Math.min(Math.max(Math.floor(wanted), this.bounds.min), this.bounds.max);
  }
}

function paceOf({ pace }: Scaler): number | undefined {
  if (pace === undefined || pace === Infinity) return undefined;
  if (typeof pace === 'number' && pace > 0) return pace;
  throw invalid("The scaling policy's pace", 'a number of starts a second above 0', pace, 'number');
}
