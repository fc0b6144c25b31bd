import type { ScalingSample } from './policy.js';

/** The log of the odds in favour of overload at which failures start to cost workers. */
const ALARM = 5;
/** Attempts that the usual failure rate is averaged over. */
const MEMORY = 200;
/** Successes before a new ceiling is first tested. */
const SHORTEST_WAIT = 16;
/** Successes that pay for each refusal spent on testing a ceiling that holds. */
const SUCCESSES_PER_REFUSAL = 40;

/**
 * The most concurrency that a service takes without failing more than it usually does.
 *
 * A cumulative-sum test tells a run of refusals from the usual failures. While its alarm stands,
 * each failure retires one worker, which removes the excess and no more. The ceiling is then tested
 * one worker higher, less often each time it holds, and in doubling steps once it gives way.
 */
export class FailureCeiling {
  value = Infinity;
  #usualRate = 0.01;
  #attempts = 20;
  #evidence = 0;
  #justCut = false;
  #step = 1;
  #wait = 0;
  #successes = 0;
  /** Where the ceiling last rested, and for how many successes. */
  #restedAt = 0;
  #restedFor = 0;

  record(sample: ScalingSample, min: number, probingUp: boolean): void {
    const { limit } = sample;
    const failed = sample.outcome !== 'success';
    // Refusals must not be learned as usual, so learn only where load is unlikely to be the cause.
    const safe = limit < this.value ? !probingUp : this.#step === 1;
    if (limit <= min || (safe && !(failed && this.#justCut))) {
      this.#attempts = Math.min(this.#attempts + 1, MEMORY);
      this.#usualRate += (Number(failed) - this.#usualRate) / this.#attempts;
    }

    const usual = Math.min(Math.max(this.#usualRate, 0.005), 0.6);
    const overloaded = 0.1 + (2 * usual) / (1 + 1.5 * usual);
    const weight = Math.log(failed ? overloaded / usual : (1 - overloaded) / (1 - usual));
    this.#evidence = Math.min(Math.max(this.#evidence + weight, 0), ALARM);
    this.#justCut = this.#evidence === ALARM;

    if (this.#justCut) this.#cut(sample, min, Math.ceil(ALARM / weight));
    else if (!failed) this.#countSuccess(sample);
  }

  #cut({ limit, running }: ScalingSample, min: number, failuresPerAlarm: number): void {
    this.value = Math.max(min, Math.min(limit - 1, running));
    const held = limit > min && Math.abs(this.value - this.#restedAt) <= 1 + this.value / 10;
    const wait = Math.min(2 * this.#restedFor, SUCCESSES_PER_REFUSAL * failuresPerAlarm);
    this.#wait = Math.max(held ? wait : 0, SHORTEST_WAIT, 2 * this.value);
    this.#successes = 0;
    this.#step = 1;
  }

  #countSuccess({ limit, running }: ScalingSample): void {
    const pressed = limit >= this.value && running + 1 >= this.value;
    const resting = this.#step === 1;
    if (pressed || resting) this.#successes++;
    if (!pressed || this.#successes < this.#wait) return;
    if (resting) [this.#restedAt, this.#restedFor] = [this.value, this.#wait];
    this.value += Math.min(this.#step, Math.ceil(this.value / 2));
    this.#step *= 2;
    this.#successes = 0;
    // Long enough for refusals to arrive, and for the latency at this step to be measured.
    this.#wait = Math.max(3 * this.value, 8);
  }
}
