import type { CircuitState } from '@weir/circuit-breaker';
import type { Host } from './host.js';

/** Idle hosts are remembered, for their breakers and rates, but a list may name a million. */
const MAX_IDLE = 1000;

/** The hosts in use, and the latest of those that were. */
export class Hosts implements Iterable<Host> {
  readonly #known = new Map<string, { host: Host; users: number }>();
  /** The longest idle first. */
  readonly #idle = new Set<string>();
  readonly #create: (origin: string) => Host;

  constructor(create: (origin: string) => Host) {
    this.#create = create;
  }

  get inUse(): number {
    return this.#known.size - this.#idle.size;
  }

  countBreakers(): Record<CircuitState, number> {
    const counts = { closed: 0, 'half-open': 0, open: 0 };
    for (const { breaker } of this) counts[breaker.state]++;
    return counts;
  }

  async use<T>(origin: string, fn: (host: Host) => Promise<T>): Promise<T> {
    const entry = this.#known.get(origin) ?? { host: this.#create(origin), users: 0 };
    this.#known.set(origin, entry);
    this.#idle.delete(origin);
    entry.users++;
    try {
      return await fn(entry.host);
    } finally {
      if (--entry.users === 0 && this.#idle.add(origin).size > MAX_IDLE) {
        const [oldest] = this.#idle;
        this.#idle.delete(oldest!);
        this.#known.delete(oldest!);
      }
    }
  }

  *[Symbol.iterator](): Iterator<Host> {
    for (const { host } of this.#known.values()) yield host;
  }
}
