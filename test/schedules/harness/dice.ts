/** Choices that depend only on the seed. */
export class Dice {
  #state;

  constructor(seed) {
    this.#state = seed | 0;
  }

  /** In [0, 1). */
  next() {
    const state = (this.#state = (this.#state + 0x9e3779b9) | 0);
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  below(count) {
    return Math.floor(this.next() * count);
  }

  chance(probability) {
    return this.next() < probability;
  }

  /** `undefined` from an empty list. */
  pick(choices) {
    return choices[this.below(choices.length)];
  }

  /** One of the choices with this probability, and otherwise `undefined`. */
  maybe(probability, choices) {
    return this.chance(probability) ? this.pick(choices) : undefined;
  }

  /** Dice for later, whose throws do not depend on what happens meanwhile. */
  fork() {
    return new Dice(this.below(2 ** 32));
  }
}
