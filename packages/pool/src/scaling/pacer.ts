import type { ScalingSample } from './policy.js';
import { StrayRefusals } from './stray-refusals.js';

/** The share of the quota that the pace restarts at. */
const RESTART = 0.975;
/** A pace that has grown this many times over with no refusal is dropped. */
const LAPSE = 30;
/** Answers in which the pace regains the quota: when that is new, and when it is confirmed. */
const LEAST_PATIENCE = 12;
const USUAL_PATIENCE = 30;
const PATIENCE_PER_REFUSAL = 12;

// Milliseconds.
const LONGEST_GUESS = 15_000;
const LONGEST_HINT = 60_000;
const LONGEST_SPAN = 120_000;
/** `Retry-After` is rounded up to a second, which may be more than a whole window. */
const HINT_ROUNDING = 1000;

/**
 * Finds a quota of calls a second. Whenever a service refuses, its quota is spent, so what it
 * admitted from one run of refusals to the next is the quota, for a bucket and a window alike.
 * The pace restarts just below that, and rises ever faster until it is refused again.
 */
export class Pacer {
  /** Starts a second. */
  pace = Infinity;
  /** Runs of refusals in a row that began with unusually many calls in flight. */
  crowdedRuns = 0;
  readonly #strays = new StrayRefusals();
  #quota = Infinity;
  #lastQuota = 0;
  #patience = 0;
  /** Answers since the pace restarted. */
  #answers = 0;
  // The span since the last run of refusals ended. Its time leaves out idleness.
  #admitted = 0;
  #elapsed = 0;
  #lastAt = -Infinity;
  #peakRunning = 0;
  #meanRunning = 0;
  /** The run of refusals under way. */
  #run: Run | undefined;
  #slowedAt = -Infinity;

  /** Takes an attempt that the quota let through. */
  admit({ duration, running }: ScalingSample, now: number): void {
    this.#advance(duration, now);
    this.#admitted++;
    this.#strays.admit();
    this.#peakRunning = Math.max(this.#peakRunning, running);
    this.#meanRunning += (running - this.#meanRunning) / 16;
    if (this.#run) {
      // Only a call that started after those refused shows that the service is open again.
      if (now - duration <= this.#run.lastStart) return;
      this.#restart(this.#run);
    } else if (this.#elapsed > LONGEST_SPAN && this.#admitted > 100) {
      this.#elapsed /= 2;
      this.#admitted /= 2;
    }
    if (this.#quota === Infinity) return;
    const share = RESTART ** (1 - (this.#answers++ / this.#patience) ** 2);
    if (share > LAPSE) this.pace = this.#quota = Infinity;
    // In steps, because each is an event.
    else if (this.#answers === 1 || this.#quota * share > 1.02 * this.pace) {
      this.pace = this.#quota * share;
    }
  }

  /** `hint` is how many milliseconds the service asked to be left alone. */
  refuse({ duration, running }: ScalingSample, now: number, hint = 0): void {
    this.#advance(duration, now);
    if (this.#strays.excuse()) return void this.#admitted++;
    const startedAt = now - duration;
    // A call that started before the last slowing says nothing new.
    const fresh = startedAt >= this.#slowedAt;
    if (!fresh && !this.#run) return;
    const first = !this.#run;
    const run = (this.#run ??= this.#beginRun(running));
    run.refusals++;
    run.lastStart = Math.max(run.lastStart, startedAt);
    // Calls in flight count as admitted until they turn out not to be.
    run.admitted = Math.max(1, fresh ? this.#admitted + running - 1 : run.admitted - 1);
    if (fresh) run.elapsed = Math.max(1, this.#elapsed);
    if (fresh) run.leastQuota *= 0.9;
    this.#quota = Math.max(run.leastQuota, (1000 * run.admitted) / run.elapsed);
    if (!fresh) return;

    this.#slowedAt = now;
    this.pace = first ? RESTART * Math.min(this.#quota, this.pace) : 1000 / this.#nextWait(hint);
  }

  #advance(duration: number, now: number): void {
    this.#elapsed += Math.min(now - this.#lastAt, duration + 2000 / this.pace);
    this.#lastAt = now;
  }

  #beginRun(running: number): Run {
    const peak = this.#peakRunning;
    const crowded = peak > 0 && running > 0.93 * peak && running > this.#meanRunning + 1;
    this.crowdedRuns = crowded ? this.crowdedRuns + 1 : 0;
    this.#peakRunning *= 0.9;
    // A span that began far below the quota left some unused, so the pace it reached says more.
    const leastQuota = this.pace > this.#quota ? this.pace : 0;
    return { refusals: 0, lastStart: -Infinity, admitted: 0, elapsed: 1, leastQuota };
  }

  /** The service is still shut, as until a window ends. Each further try waits twice as long. */
  #nextWait(hint: number): number {
    const guess = Math.max(2000 / this.pace, this.#elapsed / 100);
    const longest = Math.max(LONGEST_GUESS, 1000 / this.#quota);
    return Math.max(Math.min(guess, longest), Math.min(hint - HINT_ROUNDING, LONGEST_HINT));
  }

  #restart({ refusals, admitted, elapsed }: Run): void {
    this.#run = undefined;
    this.#answers = 0;
    this.#admitted -= admitted;
    this.#elapsed -= elapsed;
    // The more calls a test of the quota costs, or a window holds, the longer until the next.
    const most = Math.max(
      USUAL_PATIENCE + PATIENCE_PER_REFUSAL * Math.min(refusals - 1, 12),
      0.4 * admitted,
    );
    const confirmed = this.#quota < 1.12 * this.#lastQuota;
    const hasty = Math.max(LEAST_PATIENCE, this.#patience / 2, 0.4 * admitted);
    this.#patience = Math.min(confirmed ? 2 * this.#patience : hasty, most);
    const restored = this.#strays.review(this.#quota, this.#lastQuota, refusals, admitted);
    if (restored) [this.#quota, this.#patience] = [restored, LEAST_PATIENCE];
    this.#lastQuota = this.#quota;
  }
}

/** Refusals with no answer to a later call between them. */
interface Run {
  refusals: number;
  /** When the latest of the refused calls started. */
  lastStart: number;
  /** The span's figures at the latest refusal. */
  admitted: number;
  elapsed: number;
  leastQuota: number;
}
