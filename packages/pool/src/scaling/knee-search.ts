import { Estimate, SURPRISE } from './estimate.js';
import { LatencyMeter, type Measurement } from './latency-meter.js';
import type { ScalingSample } from './policy.js';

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

/** The share of a round's calls that must end before the start doubles again. */
const ROUND_SHARE = 0.88;
/** Until measurements are this precise, the start goes on doubling without them. */
const START_NOISE = 0.25 ** 2;
/** The rise in latency that ends the start. */
const START_QUEUE = 0.2;

/** The first dip, as a share of the knee. */
const FIRST_DIP = 0.25;
/** Standard deviations below the unloaded latency at which a hold becomes a dip. */
const JOIN = 2.5;
const EARLY = 0.5;

// The parts of the margin, and the share of it that a dip goes below the knee.
const LEAST_MARGIN = 0.07;
const MARGIN = 0.45;
const SCATTER_MARGIN = 0.5;
const MARGIN_DECAY = 0.65;
const DIP_MARGIN = 0.4;

const SCATTER_SAMPLES = 8;
const RISE_DEVIATIONS = 1.3;
const DIP_WORKERS = 2;
const SMALL_KNEE = 2;
const ROSE = 1.5;
const PRECISE = 0.23;
const UNLOADED_AGILITY = 0.05;
const THROUGHPUT_AGILITY = 0.8;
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
  readonly #meter = new LatencyMeter();
  readonly #unloaded = new Estimate(UNLOADED_AGILITY);
  readonly #throughput = new Estimate(THROUGHPUT_AGILITY);
  /** The limit as a fraction, and what rounding has left over. */
  #wanted: number;
  #remainder = 0.5;
  /** When the hold or the dip ends. */
  #endsAt = Infinity;
  /** Multiplies the margin. It doubles for as long as more load makes no queue. */
  #boost = 1;
  #doubt = FULL_DOUBT;
  /** A fall in throughput counts once a second batch shows it, and a large one waits for a dip. */
  #fall: 'none' | 'seen' | 'answered' = 'none';
  /** The last hold's measurement, and its limit before any large fall. */
  #held: Measurement | undefined;
  #heldLimit = 0;
  // A round is one attempt for each worker.
  #roundLeft: number;
  #roundBegan = Infinity;
  #roundPeak = 0;
  #lastLoad = 0;

  constructor(initial: number, bounds: { min: number; max: number }) {
    this.limit = this.#wanted = this.#roundLeft = initial;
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
    this.#meter.add(duration, running, now);
    this.#roundPeak = Math.max(this.#roundPeak, running);
    if (!this.#endsRound(duration, limit, now)) return;

    const load = Math.max(1, Math.min(this.#roundPeak, limit));
    const grew = load > this.#lastLoad;
    this.#lastLoad = load;
    // One short of the limit counts as full, for callers whose `running` omits the finished attempt.
    this.#meter.setLoad(load + 1 >= limit ? limit : load);
    if (this.reason === 'start') this.#reviewStart(grew, now);
    else if (this.reason === 'probe') this.#reviewDip(now);
    else this.#reviewHold(now);

    const exact = this.#wanted + (this.#wanted < FRACTIONS_BELOW ? this.#remainder : 0.5);
    this.limit = Math.floor(exact);
    this.#remainder = exact - this.limit;
    this.#roundLeft = Math.min(
      Math.ceil(this.#wanted),
      this.reason === 'start' ? Infinity : load + 1,
    );
    this.#roundBegan = now;
    this.#roundPeak = 0;
  }

  get #knee(): number {
    return Math.exp(this.#unloaded.value + this.#throughput.value);
  }

  /**
   * How far above the knee to hold, as a share of it. It must move latency by more than the noise
   * does. It is larger for a small limit, so of clients that share a queue the small ones gain.
   */
  get #margin(): number {
    const scatter = Math.min(this.#meter.scatter, 1.5);
    return (
      LEAST_MARGIN +
      (MARGIN + SCATTER_MARGIN * Math.sqrt(scatter)) /
        Math.max(SMALL_KNEE, this.#knee) ** MARGIN_DECAY
    );
  }

  #endsRound(duration: number, limit: number, now: number): boolean {
    if (this.reason !== 'start') return --this.#roundLeft <= 0 || now >= this.#endsAt;
    // Only the round's own calls count, or cache hits would double the limit before a miss returned.
    if (duration >= 0.9 * (now - this.#roundBegan)) this.#roundLeft--;
    const unused = Math.max(0, this.limit - this.#roundPeak);
    return this.#roundLeft - unused <= (1 - ROUND_SHARE) * limit || this.#meter.count > 30 * limit;
  }

  /** Doubles each round, until latency rises or the limit is not used. */
  #reviewStart(grew: boolean, now: number): void {
    const unloaded = this.#unloaded;
    const measurement = this.#meter.measure();
    const { latency, throughput, noise } = measurement;
    const queued = latency - unloaded.value > START_QUEUE && unloaded.deviation(latency, noise) > 2;
    if (grew && noise > START_NOISE) return this.#double();

    this.#meter.learn();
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
      return this.#dip(Math.min(this.#knee, this.#lastLoad) * FIRST_DIP, now, now);
    }
    this.#boost = 8;
    this.#doubt = 0;
    this.#scheduleDip(now, false);
    this.#hold('room', now);
  }

  #double(): void {
    this.#wanted = Math.max(this.#wanted, 2 * this.#lastLoad);
  }

  #reviewHold(now: number): void {
    const meter = this.#meter;
    const due = now >= this.#endsAt;
    const enough =
      meter.count >= FEWEST_SAMPLES + SCATTER_SAMPLES * meter.scatter &&
      meter.isRepresentative(now);
    if (due ? meter.count < 3 : !enough) {
      if (due && !this.paced && this.#lastLoad >= this.limit) this.#beginDip(now);
      return;
    }
    const measurement = meter.measure();
    const { load, latency, throughput, noise } = measurement;
    const [knee, step] = [this.#knee, Math.log1p(this.#margin)];
    const gain = throughput - this.#throughput.value;
    const deviation = this.#throughput.deviation(throughput, noise);
    const queue = latency - this.#unloaded.value;
    const queueError = Math.sqrt(noise + this.#unloaded.variance);
    const pressed = load > 0.9 * this.#wanted;
    // Light load with no queue says nothing of the greatest throughput.
    const telling = pressed || load > knee || queue > SURPRISE * queueError;
    if (telling && deviation < -SURPRISE) return this.#answerFall(measurement, due, now);
    if (this.#fall === 'seen') this.#fall = 'none';

    if (queue < -Math.max(JOIN * queueError, LARGE_MOVE)) return this.#joinDip(measurement, now);

    const boosted = this.#boost > 1;
    const rose = deviation > ROSE && gain > 0.6 * step;
    const precise = Math.sqrt(noise) < PRECISE * Math.log(load / knee) || meter.count > 3 * load;
    const tested = boosted && pressed && precise;
    if (!due && !rose && !tested) return;

    meter.learn();
    this.#held = measurement;
    if (telling) {
      const room = (rose || boosted) && queue < step / 2 + (boosted ? queueError : 0);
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

  #reviewDip(now: number): void {
    if (now < this.#endsAt || this.#meter.count < FEWEST_SAMPLES) return;
    const unloaded = this.#unloaded;
    const held = this.#held!;
    const step = Math.log1p(this.#margin);
    const { latency, noise } = this.#meter.measure();
    this.#meter.learn();

    const deep = this.#doubt > 0;
    const rise = held.latency - unloaded.value;
    // A deep dip has few samples. If it sides with the hold, the hold had no queue and is more precise.
    const unexplained = rise > step + RISE_DEVIATIONS * Math.sqrt(held.noise + unloaded.variance);
    const slower = unexplained && held.latency - latency < rise / 2;
    if (slower && deep) unloaded.reset(held.latency, held.noise + 0.01);
    const deviation = unloaded.deviation(latency, noise);
    const moved = Math.abs(deviation) > SURPRISE && Math.abs(latency - unloaded.value) > LARGE_MOVE;
    // Under a shallow dip, a rise may be other clients' queue. Only a deep one is believed.
    const suspect = !deep && deviation > SURPRISE;
    if (!suspect) unloaded.update(latency, noise);
    this.#doubt = Math.max(0, this.#doubt - 1);
    if (slower || moved || suspect) this.#doubt = FULL_DOUBT;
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
    const depth = (1 + DIP_MARGIN * this.#margin) * DEEPER ** Math.min(this.#doubt, FULL_DOUBT);
    const from = Math.max(this.#endsAt, now - this.#meter.roundTrip);
    this.#dip(Math.min(this.#knee, this.#bounds.max) / depth, from, now);
  }

  #dip(limit: number, from: number, now: number): void {
    this.reason = 'probe';
    this.#endsAt = from + DIP_LENGTH * this.#meter.roundTrip;
    // A few workers stay, or one slow call could hold up the dip and the pool with it.
    this.#moveTo(Math.max(limit, Math.min(this.#knee / 2, DIP_WORKERS + this.#meter.scatter)), now);
  }

  #hold(reason: 'room' | 'steady' | 'queue', now: number): void {
    const above = this.#knee * (1 + Math.min(1, this.#margin * this.#boost));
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
      EARLY * Math.min(this.#meter.scatter, 1) * Math.max(0, Math.log(this.#wanted / load));
    this.#meter.restart(Math.round(1.1 * stale), now + (1.1 + early) * this.#meter.roundTrip);
  }
}
