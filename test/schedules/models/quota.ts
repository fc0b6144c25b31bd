/** What a rate limiter's options allow, worked out from the full history and in whole numbers. */
export class Quota {
  #starts = [];
  /** What a bucket lacks, in tokens times `interval`. */
  #lack = 0;
  #refilledAt = 0;

  constructor(world, { limit, interval, burst, spread }) {
    Object.assign(this, { world, limit, interval, burst, spread });
  }

  /** The largest weight. */
  get most() {
    return this.burst ?? this.limit;
  }

  /** The weight that fits now. Below 0 while there is a debt. */
  get room() {
    const { world, interval } = this;
    if (this.burst) return this.burst - Math.ceil(this.#refill() / interval);
    if (this.#inGap()) return 0;
    const recent = this.#starts.filter(({ at }) => world.now < at + interval);
    return recent.reduce((room, start) => room - start.weight, this.limit);
  }

  get clear() {
    return this.room === this.most;
  }

  allows(weight) {
    return weight === 0 || weight <= this.room;
  }

  /** Counts a start, and returns its `charge`. */
  take(reserved) {
    const start = this.#count(reserved);
    let charged = false;
    return (weight) => {
      if (charged) return;
      charged = true;
      if (weight > reserved) this.#owe(weight - reserved);
      else if (weight < reserved) this.#refund(start, reserved - weight);
    };
  }

  setLimit(limit) {
    this.#refill();
    this.limit = limit;
  }

  /** `weight` counts in the window, and `gap` toward the spacing. */
  #count(weight, gap = weight) {
    const start = { at: this.world.now, weight, gap, spaces: gap > 0 };
    this.#lack = this.#refill() + weight * this.interval;
    this.#starts.push(start);
    return start;
  }

  #owe(weight) {
    const last = this.#inGap();
    if (last) last.gap += weight;
    this.#count(weight, last ? 0 : weight);
  }

  #refund(start, weight) {
    const lack = this.#refill();
    if (!start.madeUp) this.#lack = Math.max(0, lack - weight * this.interval);
    start.weight -= weight;
    start.gap -= weight;
    // A full refund of the latest start brings back the gap of the one before.
    if (start.gap === 0 && start === this.#lastSpaced()) start.spaces = false;
  }

  #lastSpaced() {
    return this.#starts.findLast(({ spaces }) => spaces);
  }

  #inGap() {
    const last = this.spread && this.#lastSpaced();
    return last && this.world.now < last.at + (last.gap * this.interval) / this.limit && last;
  }

  #refill() {
    this.#lack = Math.max(0, this.#lack - (this.world.now - this.#refilledAt) * this.limit);
    this.#refilledAt = this.world.now;
    if (this.#lack === 0) for (const start of this.#starts) start.madeUp = true;
    return this.#lack;
  }
}
