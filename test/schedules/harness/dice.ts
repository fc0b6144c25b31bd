import { seededRandom } from '../../support/random.js';

/** Choices that depend only on the seed. */
export class Dice {
  constructor(seed) {
    /** Gives a number in [0, 1). */
    this.next = seededRandom(seed);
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
