import type { ScalingSample } from './policy.js';
import type { Verdict } from './verdict.js';

/** The log of the odds in favour of overload at which failures start to cost workers. */
const ALARM = 5;
/** Attempts that the usual failure rate is averaged over. */
const MEMORY = 200;
/** Successes before a new ceiling is first tested. */
const SHORTEST_WAIT = 16;
/** Successes that pay for each refusal spent on testing a ceiling that holds. */
const SUCCESSES_PER_REFUSAL = 40;
/** Workers that each success brings back after an outage, which quadruples them each round trip. */
const RETURN_STEP = 3;
/** An outage within so many successes of the one before is a relapse. */
const RELAPSE = 300;

/**
 * The most concurrency that a service takes without failing more than it usually does.
 *
 * A cumulative-sum test tells a run of refusals from the usual failures. While its alarm stands,
 * each failure retires one worker, which removes the excess and no more. The ceiling is then tested
 * one worker higher, less often each time it holds, and in doubling steps once it gives way.
 *
 * Failing with the fewest workers is an outage, and says nothing of the capacity. After one, the
 * ceiling goes back to where it was.
 */
export class FailureCeiling {
  value = Infinity;
  reason: 'failures' | 'outage' | 'recovery' = 'failures';
  /** Outages in a row, each soon after the one before. */
  outages = 0;
  #sinceOutage = 0;
  /** The ceiling when failures were last at their usual rate. */
  #healthy = Infinity;
  #failuresInARow = 0;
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

  record(sample: ScalingSample, verdict: Verdict, min: number, climbing: boolean): void {
    const { limit } = sample;
    const failed = verdict !== 'answer';
    if (this.#evidence === 0 && this.reason === 'failures') this.#healthy = this.value;
    this.#failuresInARow = failed && limit <= min ? this.#failuresInARow + 1 : 0;
    // Refusals must not be learned as usual, so learn only where load is unlikely to be the cause.
    const safe = (limit < this.value ? !climbing : this.#step === 1) && !(failed && this.#justCut);
    // With the fewest workers that leaves two other causes: an outage, and a quota.
    if (limit <= min ? this.#failuresInARow <= 2 && verdict !== 'busy' : safe) {
      this.#attempts = Math.min(this.#attempts + 1, MEMORY);
      this.#usualRate += (Number(failed) - this.#usualRate) / this.#attempts;
    }
    if (failed || this.#evidence > 0) this.#weigh(sample, failed, min);
    if (failed) return;
    this.#sinceOutage++;
    if (this.reason === 'failures') this.#countSuccess(sample);
    else this.#recover(limit);
  }

  #weigh(sample: ScalingSample, failed: boolean, min: number): void {
    const usual = Math.min(Math.max(this.#usualRate, 0.005), 0.6);
    const overloaded = 0.1 + (2 * usual) / (1 + 1.5 * usual);
    const weight = Math.log(failed ? overloaded / usual : (1 - overloaded) / (1 - usual));
    this.#evidence = Math.min(Math.max(this.#evidence + weight, 0), ALARM);
    const begins = !this.#justCut && this.#evidence === ALARM && this.reason !== 'outage';
    // Failing again as soon as the load is back, the service was overloaded rather than away.
    if (begins && this.outages > 0 && this.#sinceOutage < 4 * sample.limit) {
      this.#healthy = Math.min(this.#healthy, Math.ceil(sample.limit / 2));
    }
    this.#justCut = this.#evidence === ALARM;
    if (this.#justCut) this.#cut(sample, min, Math.ceil(ALARM / weight));
  }

  #cut({ limit, running }: ScalingSample, min: number, failuresPerAlarm: number): void {
    this.value = Math.max(min, Math.min(limit - 1, running));
    const held = limit > min && Math.abs(this.value - this.#restedAt) <= 1 + this.value / 10;
    const wait = Math.min(2 * this.#restedFor, SUCCESSES_PER_REFUSAL * failuresPerAlarm);
    this.#wait = Math.max(held ? wait : 0, SHORTEST_WAIT, 2 * this.value);
    this.#successes = 0;
    this.#step = 1;
    if (running > min) this.reason = 'failures';
    else if (this.reason !== 'outage') {
      this.reason = 'outage';
      this.outages = this.#sinceOutage < RELAPSE ? this.outages + 1 : 1;
      this.#sinceOutage = 0;
    }
  }

  #recover(limit: number): void {
    if (this.reason === 'outage') this.#evidence = Math.min(this.#evidence, ALARM / 2);
    // A limit below the ceiling is held by something else, so there is no more to test.
    const done = limit < this.value || this.value + RETURN_STEP >= this.#healthy;
    this.value = done ? Math.max(this.value, this.#healthy) : this.value + RETURN_STEP;
    this.reason = done ? 'failures' : 'recovery';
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
