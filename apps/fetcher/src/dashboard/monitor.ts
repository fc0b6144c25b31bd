import type { Origin } from '../demo/origin.js';
import type { Fetcher } from '../engine/fetcher.js';
import type { Host } from '../engine/host.js';
import { printable } from '../view/text.js';
import { History, SPAN } from './history.js';

const HOSTS_SHOWN = 100;
const FAILURES_SHOWN = 20;
const MARKS_SHOWN = 20;

/** The same error from the same host counts as one, so that a flood hides nothing else. */
interface Failure {
  /** These two are of the latest time. */
  at: number;
  url: string;
  error: string;
  retried: boolean;
  times: number;
}

/** Gathers what the page shows. Its size has a bound, however long the run or the list. */
export class Monitor {
  readonly history: History;
  readonly #fetcher: Fetcher;
  readonly #origins: Map<string, Origin>;
  /** The latest last. */
  readonly #failures = new Map<string, Failure>();
  readonly #marks: { at: number; label: string }[] = [];

  constructor(fetcher: Fetcher, origins: Map<string, Origin>) {
    this.history = new History(fetcher);
    this.#fetcher = fetcher;
    this.#origins = origins;
    fetcher.on('retry', ({ url, error }) => this.#fail(url, error, true));
    fetcher.on('result', ({ url, error }) => error !== null && this.#fail(url, error, false));
  }

  /** Labels this moment on the charts. */
  mark(label: string): void {
    if (this.#marks.push({ at: this.history.now, label }) > MARKS_SHOWN) this.#marks.shift();
  }

  /** All that the page needs, so one that misses some loses nothing. */
  snapshot(finished: boolean): object {
    const hosts = [...this.#fetcher.hosts];
    const breakers = { closed: 0, 'half-open': 0, open: 0 };
    for (const { breaker } of hosts) breakers[breaker.state]++;
    // Rows with buttons stay where they are.
    if (this.#origins.size === 0) hosts.sort((a, b) => interest(b) - interest(a));
    return {
      finished,
      now: this.history.now,
      span: SPAN,
      counts: this.#fetcher.counts,
      points: this.history.points,
      marks: this.#marks,
      breakers,
      hostsLeftOut: Math.max(0, hosts.length - HOSTS_SHOWN),
      hosts: hosts.slice(0, HOSTS_SHOWN).map((host) => this.#describe(host)),
      failures: [...this.#failures.values()].reverse(),
    };
  }

  #describe({ origin, breaker, paused, share }: Host): object {
    const [name, own] = [...this.#origins].find(([, { url }]) => url === origin) ?? [];
    return {
      origin: printable(origin),
      breaker: breaker.state,
      paused,
      running: share.running,
      name,
      behaviour: own?.behaviour,
    };
  }

  #fail(url: string, message: string, retried: boolean): void {
    const error = printable(message);
    const key = `${new URL(url).origin} ${retried} ${error}`;
    const times = (this.#failures.get(key)?.times ?? 0) + 1;
    this.#failures.delete(key);
    this.#failures.set(key, { at: this.history.now, url: printable(url), error, retried, times });
    const [oldest] = this.#failures.keys();
    if (this.#failures.size > FAILURES_SHOWN) this.#failures.delete(oldest!);
  }
}

function interest({ breaker, paused, share }: Host): number {
  if (breaker.state !== 'closed') return 3;
  return paused ? 2 : Math.min(share.running, 1);
}
