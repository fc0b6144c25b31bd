import type { Origin } from '../demo/origin.js';
import type { Fetcher } from '../engine/fetcher.js';
import { countBreakers, type HostState, hostStates } from '../view/state.js';
import { printable } from '../view/text.js';
import { History, SPAN } from './history.js';
import type { FailureRow, HostRow, Mark, Snapshot } from './snapshot.js';

const HOSTS_SHOWN = 100;
const FAILURES_SHOWN = 20;
const MARKS_SHOWN = 20;

/** Gathers what the page shows. Its size has a bound, however long the run or the list. */
export class Monitor {
  readonly history: History;
  readonly #fetcher: Fetcher;
  readonly #origins: Map<string, Origin>;
  /** The latest last. */
  readonly #failures = new Map<string, FailureRow>();
  readonly #marks: Mark[] = [];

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

  snapshot(finished: boolean): Snapshot {
    const hosts = hostStates(this.#fetcher);
    // Rows with buttons stay where they are.
    if (this.#origins.size === 0) hosts.sort((a, b) => interest(b) - interest(a));
    return {
      finished,
      now: this.history.now,
      span: SPAN,
      counts: this.#fetcher.counts,
      points: this.history.points,
      marks: this.#marks,
      breakers: countBreakers(hosts),
      hostsLeftOut: Math.max(0, hosts.length - HOSTS_SHOWN),
      hosts: hosts.slice(0, HOSTS_SHOWN).map((host) => this.#describe(host)),
      failures: [...this.#failures.values()].reverse(),
    };
  }

  #describe(host: HostState): HostRow {
    const [name, own] = [...this.#origins].find(([, { url }]) => url === host.origin) ?? [];
    return { ...host, origin: printable(host.origin), name, behaviour: own?.behaviour };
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

/** Hosts in trouble come first, then those at work. */
function interest({ breaker, paused, running }: HostState): number {
  if (breaker !== 'closed') return 3;
  return paused ? 2 : Math.min(running, 1);
}
