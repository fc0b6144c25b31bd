/** Responses that a host's latency is averaged over, and that it takes to learn its usual one. */
const MEMORY = 16;
/** Enough that one of them is likely to be well, however many hosts there are. */
const MAX_WITNESSES = 8;
/** A host that is this many milliseconds overdue says nothing about the present. */
const SILENCE = 1000;

/** A latency, against the best that it has been. All are logarithms, so a difference is a ratio. */
class Pace {
  #responses = 0;
  #usual = 0;
  #recent = 0;

  get known(): boolean {
    return this.#responses >= MEMORY;
  }

  get slowdown(): number {
    return this.#recent - this.#usual;
  }

  /** Returns how far this latency is from the recent ones. */
  add(latency: number): number {
    const scatter = this.#responses === 0 ? 0 : latency - this.#recent;
    this.#recent += (latency - this.#recent) / Math.min(++this.#responses, MEMORY);
    this.#usual = this.#responses > MEMORY ? Math.min(this.#usual, this.#recent) : this.#recent;
    return scatter;
  }
}

/**
 * Tells a bottleneck that all hosts share from one host's trouble. The first slows every host, so
 * it cannot be worse than the slowdown of the host that has suffered least.
 */
export class SharedSlowdown {
  readonly #paces = new WeakMap<object, Pace>();
  /** Hosts that are not yet known count as one, or a list of small hosts would show nothing. */
  readonly #newcomers = new Pace();
  /** The hosts last heard from, the latest last, and until when each counts. */
  readonly #witnesses = new Map<Pace, number>();

  /** Gives how many times longer than usual a response took, leaving out what is its host's doing. */
  measure(host: object, duration: number): number {
    const own = this.#paces.get(host) ?? new Pace();
    this.#paces.set(host, own);
    this.#callAsWitness(own, duration);
    const slowdowns = Array.from(
      this.#witnesses.keys(),
      (pace) => (pace.known ? pace : this.#newcomers).slowdown,
    );

    const latency = Math.log(Math.max(duration, 0.001));
    const asNewcomer = own.known ? undefined : this.#newcomers.add(latency);
    const asItself = own.add(latency);
    // The scatter stays in: it shows a change before the averages do, and how far to trust them.
    return Math.exp(Math.min(...slowdowns) + (asNewcomer ?? asItself));
  }

  #callAsWitness(pace: Pace, duration: number): void {
    const now = performance.now();
    this.#witnesses.delete(pace);
    this.#witnesses.set(pace, now + 2 * duration + SILENCE);
    for (const [witness, until] of this.#witnesses) {
      if (this.#witnesses.size > MAX_WITNESSES || until < now) this.#witnesses.delete(witness);
    }
  }
}
