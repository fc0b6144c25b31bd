import { Estimate, SURPRISE } from './estimate.js';
import { LatencyMeter, type Measurement } from './latency-meter.js';
import type { ScalingSample } from './policy.js';
import { Round } from './round.js';

// The figures in this file were tuned on the simulated services in apps/bench. Latencies and
// throughputs are logarithms, so a difference of 0.2 is a ratio of about 1.2.

// Lengths of time, in round trips.
const DIP_LENGTH = 4.5;
const DIP_PERIOD = 14;
const DOUBTFUL_DIP_PERIOD = 9;
const SHORTEST_HOLD = 2.5;

/** Dips that must agree with the unloaded latency before it is trusted again. */
const FULL_DOUBT = 2;
/** How many times deeper a dip goes for each of those. */
const DEEPER = 2.3;
/** A move of the unloaded latency, and a fall in throughput, that are large enough to raise doubt. */
const LARGE_MOVE = 0.15;
const LARGE_FALL = 0.35;

/** Until measurements are this precise, the start goes on doubling without them. */
const START_NOISE = 0.25 ** 2;
/** The rise in latency that ends the start. */
const START_QUEUE = 0.2;
/** The dip that follows the start, as a share of the knee. */
const FIRST_DIP = 0.25;

const FEWEST_SAMPLES = 5;
/** Up to here one worker is a large step, so the limit alternates to make a fraction. */
const FRACTIONS_BELOW = 12;

/**
 * Keeps a limit just above the knee: the load at which a service's queue begins. By Little's law
 * that is the unloaded latency times the greatest throughput. So it alternates a long hold above
 * the knee, which shows the throughput, with a short dip below it, which shows the latency.
 */
export class KneeSearch {
  limit: number;
  reason: 'start' | 'room' | 'steady' | 'queue' | 'probe' = 'start';
  /** Set while a pace holds the load down. */
  paced = false;
  readonly #bounds: { min: number; max: number };
  readonly #round: Round;
  readonly #meter = new LatencyMeter();
  /** The latency with no queue, which only dips show, and so has a long memory. */
  readonly #unloaded = new Estimate(0.05);
  /** The most calls a millisecond that this client can get. */
  readonly #throughput = new Estimate(0.8);
  /** The limit as a fraction, and what rounding has left over. */
  #wanted: number;
  #remainder = 0.5;
  /** When the hold or the dip ends. */
  #endsAt = Infinity;
  /** Multiplies the margin. It doubles for as long as more load makes no queue. */
  #boost = 1;
  #doubt = FULL_DOUBT;
  /** Whether a recent dip found more latency than the unloaded one. */
  #seemedSlower = false;
  /** A fall in throughput counts once a second batch shows it, and a large one waits for a dip. */
  #fall: 'none' | 'seen' | 'answered' = 'none';
  /** The last hold's measurement, and its limit before any large fall. */
  #held: Measurement | undefined;
  #heldLimit = 0;
  /** The workers that were in use in the last round. */
  #lastLoad = 0;

  constructor(initial: number, bounds: { min: number; max: number }) {
    this.limit = this.#wanted = initial;
    this.#round = new Round(initial);
    this.#bounds = bounds;
  }

  /** Whether the limit is rising into the unknown. */
  get climbing(): boolean {
    return this.reason === 'start' || this.#boost > 1;
  }

  get roundTrip(): number {
    return this.#meter.roundTrip;
  }

  /** Takes an attempt that the service answered. */
  record({ duration, running, limit }: ScalingSample, now: number): void {
    const round = this.#round;
    const starting = this.reason === 'start';
    this.#meter.add(duration, running, now);
    round.add(duration, running, now);
    const ends = starting
      ? round.isComplete(limit, this.#meter.finishedShare)
      : round.isFull || now >= this.#endsAt;
    if (!ends) return;

    const load = Math.max(1, Math.min(round.peak, limit));
    const grew = load > this.#lastLoad;
    this.#lastLoad = load;
    // One short of the limit counts as full, for callers whose `running` omits the finished attempt.
    this.#meter.setLoad(load + 1 >= limit ? limit : load);
    if (starting) this.#reviewStart(grew, now);
    else if (this.reason === 'probe') this.#reviewDip(now);
    else this.#reviewHold(now);

    const exact = this.#wanted + (this.#wanted < FRACTIONS_BELOW ? this.#remainder : 0.5);
    this.limit = Math.floor(exact);
    this.#remainder = exact - this.limit;
    const size = Math.ceil(this.#wanted);
    round.restart(this.reason === 'start' ? size : Math.min(size, load + 1), now);
  }

  #knee(): number {
    return Math.exp(this.#unloaded.value + this.#throughput.value);
  }

  /**
   * How far above the knee to hold, as a share of it. It must move latency by more than the noise
   * does. It is larger for a small limit, so of clients that share a queue the small ones gain.
   */
  #margin(): number {
    const { scatter, jitter } = this.#meter;
    const forScatter = 0.35 + 0.5 * Math.sqrt(Math.min(scatter, 1.5));
    return 0.03 + 1.3 * Math.sqrt(jitter) + forScatter / Math.max(2, this.#knee()) ** 0.65;
  }

  /** Doubles each round, until latency rises or the limit is not used. */
  #reviewStart(grew: boolean, now: number): void {
    const unloaded = this.#unloaded;
    const measurement = this.#meter.measure();
    const { latency, throughput, noise } = measurement;
    const queued = latency - unloaded.value > START_QUEUE && unloaded.deviation(latency, noise) > 2;
    if (grew && noise > START_NOISE) return this.#double();

    this.#meter.learn();
    // Judged with its error added, so that a lucky handful does not pass for the least.
    const isLeast = latency - unloaded.value < 1.5 * (unloaded.variance ** 0.5 - noise ** 0.5);
    if (isLeast) unloaded.reset(latency, noise);
    if (grew && !queued) {
      this.#meter.restart(0, -Infinity);
      return this.#double();
    }

    // While load grows, the calls that have ended are the shorter ones, and met less of it.
    const bias = 0.2 * this.#meter.scatter;
    unloaded.variance += bias;
    this.#throughput.reset(throughput - (queued ? 0.35 : 0), noise + bias + 0.05);
    this.#held = measurement;
    this.#heldLimit = queued ? this.#lastLoad : this.#wanted;
    if (queued) {
      this.#doubt++;
      return this.#dip(Math.min(this.#knee(), this.#lastLoad) * FIRST_DIP, now, now);
    }
    this.#boost = 8;
    this.#doubt = 0;
    this.#scheduleDip(now, false);
    this.#hold('room', now);
  }

  #double(): void {
    this.#wanted = Math.max(this.#wanted, 2 * this.#lastLoad);
  }

  /** Takes the throughput from a hold, and climbs while more load makes no queue. */
  #reviewHold(now: number): void {
    const meter = this.#meter;
    const due = now >= this.#endsAt;
    const enough = meter.count >= FEWEST_SAMPLES + 8 * meter.scatter && meter.isRepresentative(now);
    if (due ? meter.count < 3 : !enough) {
      if (due && !this.paced && this.#lastLoad >= this.limit) this.#beginDip(now);
      return;
    }
    const measurement = meter.measure();
    const { load, latency, throughput, noise } = measurement;
    const knee = this.#knee();
    // The queue that holding is meant to cause.
    const step = Math.log1p(this.#margin());
    const gain = throughput - this.#throughput.value;
    const deviation = this.#throughput.deviation(throughput, noise);
    const queue = latency - this.#unloaded.value;
    const queueError = Math.sqrt(noise + this.#unloaded.variance);
    const pressed = load > 0.9 * this.#wanted;
    // Light load with no queue says nothing of the greatest throughput.
    const telling = pressed || load > knee || queue > SURPRISE * queueError;
    if (telling && deviation < -SURPRISE) return this.#answerFall(measurement, due, now);
    if (this.#fall === 'seen') this.#fall = 'none';

    if (queue < -Math.max(2.5 * queueError, LARGE_MOVE)) return this.#joinDip(measurement, now);

    // A hold goes on measuring until its time is up, unless it already has something to act on.
    const boosted = this.#boost > 1;
    const rose = deviation > 1.5 && gain > 0.6 * step;
    const precise = Math.sqrt(noise) < 0.23 * Math.log(load / knee) || meter.count > 3 * load;
    const tested = boosted && pressed && precise;
    // Shares of a common queue even out a step at a time, so once it is safe the steps come often.
    const settled = !boosted && this.#unloaded.variance < (0.4 * step) ** 2;
    const ready = settled && pressed && Math.sqrt(noise) < 0.8 * Math.log(load / knee);
    if (!due && !rose && !tested && !ready) return;

    meter.learn();
    this.#held = measurement;
    if (telling && !(this.#fall === 'answered' && gain < 0)) {
      const room =
        (rose || boosted) &&
        queue < step / 2 + (boosted ? queueError + Math.sqrt(meter.jitter) : 0);
      if (room) this.#throughput.variance += gain ** 2;
      this.#throughput.update(throughput, noise);
      this.#boost = room ? Math.min(2 * this.#boost, 16) : 1;
    }
    // With no queue in sight and the limit not what holds the load, a dip would only delay work.
    const needless = (this.paced || !pressed) && queue < step + queueError;
    if (due && !needless) return this.#beginDip(now);
    if (due) this.#scheduleDip(now, false);
    this.#hold(this.#boost > 1 ? 'room' : 'steady', now);
  }

  /** Either the service has fewer slots or it is slower. Assumes the first, and lets a dip decide. */
  #answerFall(measurement: Measurement, due: boolean, now: number): void {
    if (this.#fall === 'none') {
      // This batch may straddle the change, or hold no more than one pause.
      this.#fall = 'seen';
      this.#held = measurement;
      return this.#meter.restart(0, now);
    }
    // If the service is slower, each further cut would seem to call for another.
    if (this.#fall === 'answered' && !due) return;
    this.#meter.learn();
    this.#held = measurement;
    if (this.#fall === 'seen') {
      const large = this.#throughput.value - measurement.throughput > LARGE_FALL;
      this.#throughput.update(measurement.throughput, measurement.noise);
      this.#boost = 1;
      this.#fall = large ? 'answered' : 'none';
      if (large) this.#doubt = FULL_DOUBT;
    }
    if (due) this.#beginDip(now);
    else this.#hold('queue', now);
  }

  /** Latency is below what passed for unloaded, perhaps because other clients are dipping. */
  #joinDip(measurement: Measurement, now: number): void {
    this.#meter.learn();
    this.#unloaded.variance += (measurement.latency - this.#unloaded.value) ** 2;
    this.#unloaded.update(measurement.latency, measurement.noise);
    this.#doubt = FULL_DOUBT;
    this.#boost = 1;
    this.#endsAt = now;
    this.#beginDip(now);
  }

  /** Takes the unloaded latency from a dip. */
  #reviewDip(now: number): void {
    if (now < this.#endsAt || this.#meter.count < FEWEST_SAMPLES) return;
    const unloaded = this.#unloaded;
    const held = this.#held!;
    const step = Math.log1p(this.#margin());
    const { latency, noise } = this.#meter.measure();
    this.#meter.learn();

    const rise = held.latency - unloaded.value;
    const unexplained = rise > step + 1.3 * Math.sqrt(held.noise + unloaded.variance);
    // A dip has few samples. If it sides with the hold, the hold had no queue and is more precise.
    const sides = unexplained && held.latency - latency < rise / 2;
    const deviation = unloaded.deviation(latency, noise);
    const slower = sides || deviation > SURPRISE;
    const faster = deviation < -SURPRISE && unloaded.value - latency > LARGE_MOVE;
    // A rise may be other clients' queue, so it is believed only when the next dip finds it too.
    const suspect = slower && !this.#seemedSlower;
    this.#seemedSlower = slower || (this.#seemedSlower && unexplained);
    if (sides && !suspect) unloaded.reset(held.latency, held.noise + 0.01);
    if (!suspect || deviation < SURPRISE) unloaded.update(latency, noise);
    this.#doubt = slower || faster ? FULL_DOUBT : Math.max(0, this.#doubt - 1);
    // A slower service is no reason to go above the limit that was last tried.
    const most = Math.log(this.#heldLimit) - unloaded.value;
    this.#throughput.value = Math.min(this.#throughput.value, most);

    const room = held.latency - unloaded.value < step / 2;
    this.#boost = room ? Math.max(this.#boost, 2) : 1;
    if (this.#fall === 'answered') this.#fall = 'none';
    this.#scheduleDip(now, room && this.#heldLimit >= this.#bounds.max);
    this.#hold(room ? 'room' : 'steady', now);
  }

  /**
   * No client can empty a shared queue alone. Dips fall on multiples of a power of two milliseconds
   * of the time of day, so clients dip together even if their periods differ.
   */
  #scheduleDip(now: number, seldom: boolean): void {
    const { roundTrip } = this.#meter;
    const trips = (this.#doubt > 0 ? DOUBTFUL_DIP_PERIOD : DIP_PERIOD) * (seldom ? 4 : 1);
    const period = 2 ** Math.ceil(Math.log2(trips * roundTrip));
    this.#endsAt = Math.ceil((now + SHORTEST_HOLD * roundTrip) / period) * period;
  }

  #beginDip(now: number): void {
    // In a mix of very unlike calls a queue moves the measure less, so it takes more to show one.
    const share = Math.min(0.4 + 0.5 * Math.max(0, this.#meter.scatter - 1.5), 1.5);
    const depth = (1 + share * this.#margin()) * DEEPER ** Math.min(this.#doubt, FULL_DOUBT);
    const from = Math.max(this.#endsAt, now - this.#meter.roundTrip);
    this.#dip(Math.min(this.#knee(), this.#bounds.max) / depth, from, now);
  }

  #dip(limit: number, from: number, now: number): void {
    this.reason = 'probe';
    this.#endsAt = from + DIP_LENGTH * this.#meter.roundTrip;
    // A few workers stay, or one slow call could hold up the dip and the pool with it.
    this.#moveTo(Math.max(limit, Math.min(this.#knee() / 2, 2 + this.#meter.scatter)), now);
  }

  #hold(reason: 'room' | 'steady' | 'queue', now: number): void {
    // Unsure of the knee, it errs upward: a short queue costs less than idle slots.
    const margin = this.#margin() * this.#boost + 0.7 * Math.sqrt(this.#unloaded.variance);
    const above = this.#knee() * (1 + Math.min(margin, 1));
    this.reason = reason;
    this.#moveTo(Math.min(above, Math.max(2 * this.#lastLoad, this.#heldLimit)), now);
    if (this.#fall !== 'answered') this.#heldLimit = this.#wanted;
  }

  #moveTo(limit: number, now: number): void {
    const load = this.#lastLoad;
    this.#wanted = Math.max(this.#bounds.min, Math.min(limit, this.#bounds.max));
    // Attempts that began under the old limit say nothing of the new one.
    const stale = Math.max(load, Math.min(this.#wanted, 2 * load));
    // After a rise the short calls end first, and it takes longer for the mix to even out.
    const early =
      0.35 * Math.min(this.#meter.scatter, 1) * Math.max(0, Math.log(this.#wanted / load));
    this.#meter.restart(Math.round(1.1 * stale), now + (1.1 + early) * this.#meter.roundTrip);
  }
}
