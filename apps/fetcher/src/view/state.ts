import type { CircuitState } from '@weir/circuit-breaker';
import type { Fetcher } from '../engine/fetcher.js';

export interface HostState {
  origin: string;
  breaker: CircuitState;
  /** Whether its URLs wait for a `Retry-After`. */
  paused: boolean;
  running: number;
  limit: number;
  pace: number | undefined;
  reason: string | undefined;
}

export function hostStates({ hosts, pool }: Fetcher): HostState[] {
  return Array.from(hosts.values(), ({ origin, breaker, scale: { limit, pace, reason } }) => {
    const { running = 0, heldBy } = pool.keyStats(origin) ?? {};
    const paused = heldBy === 'paused';
    return { origin, breaker: breaker.state, paused, running, limit, pace, reason };
  });
}

export function countBreakers(hosts: HostState[]): Record<CircuitState, number> {
  const counts = { closed: 0, 'half-open': 0, open: 0 };
  for (const { breaker } of hosts) counts[breaker]++;
  return counts;
}

/** Requests under way, how many the pool and the hosts' limits allow, and the URLs that wait. */
export function load({
  counts,
  hosts,
  pool,
}: Fetcher): Record<'running' | 'limit' | 'waiting', number> {
  const { workers, idleWorkers, limit } = pool.stats();
  const running = workers - idleWorkers;
  let allowed = 0;
  for (const { scale } of hosts.values()) allowed += scale.limit;
  const unfinished = counts.listed - counts.succeeded - counts.skipped - counts.failed;
  return { running, limit: Math.min(limit, allowed), waiting: Math.max(0, unfinished - running) };
}
