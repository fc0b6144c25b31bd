import { CapacityModel } from './capacity-model.js';
import type { Measurement } from './latency-meter.js';

/** The plausible capacities leave this much probability on each side. */
const TAIL = 0.28;
/** A plausible capacity this many times the estimate, or as far below it, is tested at once. */
const DOUBT = 1.2;

/**
 * Chooses the limit for each batch: the estimated capacity, or a probe on one side of it. A probe
 * above finds capacity that has appeared; one below shows whether the latency hides a queue.
 */
export class Prober {
  readonly #model: CapacityModel;
  #lastWasUp = false;
  /** Batches until the next routine probe. */
  #untilUp = 0;
  #untilDown = 0;
  /** How far the limit may rise, given what has lately been in use. */
  #reach = 0;
  #climbing = true;
  target: number;
  probingUp = false;

  constructor(initial: number) {
    this.#model = new CapacityModel(initial);
    this.target = initial;
  }

  /** Sets `target` for the next batch. `bottom` and `top` bound what can be granted. */
  advance(measurement: Measurement, bottom: number, top: number): void {
    const { concurrency, limit, noise } = measurement;
    this.#model.observe(measurement);
    // One lucky batch can look like new capacity, so only a second step in a row may double.
    this.#reach = Math.max((this.#climbing ? 2 : 1.4) * concurrency, 0.8 * this.#reach);
    // A probe must move latency by more than the noise does.
    const width = Math.min(0.1 + Math.sqrt(noise + this.#model.jitter), 0.27);
    const wanted = Math.max(this.#choose(width, bottom, top), Math.ceil(concurrency / 4));
    this.#climbing = wanted > this.#reach;
    this.target = Math.min(wanted, concurrency < limit ? limit : Math.ceil(this.#reach));
  }

  #choose(width: number, bottom: number, top: number): number {
    const low = this.#model.quantile(TAIL);
    const estimate = this.#model.quantile(0.5);
    // A probe that the minimum swallows measures nothing new, so a low estimate would last forever.
    const high = Math.max(this.#model.quantile(1 - TAIL), bottom);
    // A short queue costs little, and keeps the slots busy if the estimate is a little low.
    const home = Math.max(Math.round(estimate * (1 + 0.35 * width)), bottom);
    const granted = Math.min(home, top);
    // Room above is worth a look on slighter grounds, but a look that settled nothing is not repeated.
    const mayHaveGrown = !this.probingUp && this.#model.quantile(0.93) > estimate * DOUBT;
    const upDue = --this.#untilUp < 0 || mayHaveGrown;
    const downDue = --this.#untilDown < 0 || low * DOUBT < Math.min(estimate, top);
    this.probingUp = upDue && !(downDue && this.#lastWasUp);

    // The more a probe costs, the longer until the next: at a limit of 2, one fewer is half.
    if (this.probingUp) {
      const above = Math.max(Math.round(high * (1 + width)), home + 1);
      this.#untilUp = Math.min(Math.floor(6 * (Math.min(above, top) / granted - 1)), 5);
      this.#lastWasUp = true;
      return above;
    }
    if (downDue) {
      const below = Math.min(Math.round(Math.min(low, top) * (1 - 0.5 * width)), granted - 1);
      this.#untilDown = Math.min(Math.floor(36 * (1 - below / granted)), 16);
      this.#lastWasUp = false;
      return below;
    }
    return home;
  }
}
