import { checkInterval, checkNumber, checkObject, type Deadline, Deadlines } from '@weir/core';
import type { Scaler, ScalingSample } from '../scaling/policy.js';
import type { Engine } from './engine.js';

/** After this many ticks with nothing to do, ticking stops, so that a forgotten pool is collected. */
const MAX_IDLE_TICKS = 100;

/** How many attempts may run at once: `maxWorkers`, or whatever the scaling policy last said. */
export class Limit {
  value: number;
  readonly #engine: Engine;
  /** The policy holds this object, and so sees the pool being resized. */
  readonly #bounds: { min: number; max: number };
  readonly #scaler: Scaler | undefined;
  readonly #ticks = new Deadlines();
  #interval = Infinity;
  #tick: Deadline | undefined;
  #idleTicks = 0;
  #saturated = false;

  constructor(engine: Engine) {
    const { minWorkers, maxWorkers, scaling } = engine.settings;
    this.#engine = engine;
    this.#bounds = { min: Math.max(1, minWorkers), max: maxWorkers };
    this.value = maxWorkers;
    if (!scaling) return;

    const scaler = (this.#scaler = checkObject('What scaling returns', scaling(this.#bounds)));
    this.value = this.#clamp(
      checkNumber("The scaling policy's initial", scaler.initial, -Infinity),
    );
    const { interval = 1000 } = scaler;
    checkInterval("The scaling policy's interval", interval);
    if (scaler.onTick) this.#interval = interval;
  }

  resize(min: number, max: number): void {
    Object.assign(this.#bounds, { min: Math.max(1, min), max });
    this.#set(this.#scaler ? this.value : max);
  }

  sample(duration: number, outcome: ScalingSample['outcome'], running: number): void {
    if (!this.#scaler?.onSample) return;
    this.#consult(() => this.#scaler!.onSample!({ duration, outcome, running, limit: this.value }));
  }

  /** Called after each round of dispatch. */
  review(): void {
    if (this.#interval === Infinity) return;
    const { attempts, counts } = this.#engine;
    const full = attempts.busy >= this.value;
    this.#saturated ||= full;
    if (!counts.idle) this.#idleTicks = 0;
    if (this.#idleTicks < MAX_IDLE_TICKS)
      this.#tick ??= this.#ticks.set(this.#interval, this.#onTick);
    // Only a backlog that a higher limit would start depends on the tick.
    this.#ticks.hold(full && this.value < this.#bounds.max && this.#backlog > 0);
  }

  stop(): void {
    this.#interval = Infinity;
    this.#ticks.cancel(this.#tick);
  }

  get #backlog(): number {
    return this.#engine.queue.line.startable + this.#engine.counts.blocked;
  }

  readonly #onTick = (): void => {
    const { attempts, dispatcher } = this.#engine;
    const limit = this.value;
    const load = {
      limit,
      running: attempts.busy,
      queued: this.#backlog,
      saturated: this.#saturated,
    };
    this.#tick = undefined;
    this.#saturated = false;
    dispatcher.hold();
    this.#consult(() => this.#scaler!.onTick!(load));
    this.#idleTicks = this.value === limit ? this.#idleTicks + 1 : 0;
    dispatcher.release();
  };

  #consult(ask: () => number | void): void {
    try {
      const answer = ask();
      if (answer !== undefined)
        this.#set(checkNumber("The scaling policy's limit", answer, -Infinity));
    } catch (error) {
      this.#engine.events.emit('error', error);
    }
  }

  #set(wanted: number): void {
    const value = this.#clamp(wanted);
    if (value === this.value) return;
    this.value = value;
    this.#engine.emitScale();
  }

  #clamp(wanted: number): number {
    return Math.min(Math.max(Math.floor(wanted), this.#bounds.min), this.#bounds.max);
  }
}
