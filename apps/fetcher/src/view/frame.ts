import prettyBytes from 'pretty-bytes';
import type { Fetcher } from '../engine/fetcher.js';

const BAR_WIDTH = 30;
const HOSTS_SHOWN = 4;

/** The live part of the screen. */
export function frame({ counts, hosts, listEnded, pool, waiting }: Fetcher): string {
  const { listed, succeeded, skipped, failed, retries, bytes } = counts;
  const { running, limit } = pool.stats();
  const done = succeeded + skipped + failed;
  const bar = '█'.repeat((BAR_WIDTH * done) / (listed || 1)).padEnd(BAR_WIDTH, '░');

  const states = Object.entries(hosts.countBreakers()).map(([state, count]) => `${count} ${state}`);
  const troubled = [...hosts]
    .filter((host) => host.paused || host.breaker.state !== 'closed')
    .slice(0, HOSTS_SHOWN)
    .map(({ origin, breaker, paused }) => `  ${origin} ${paused ? 'paused' : breaker.state}`);

  return [
    `${bar} ${done}/${listed}${listEnded ? '' : '+'}  ${prettyBytes(bytes)}`,
    `workers ${running}/${limit}  queue ${waiting}  retries ${retries}  failed ${failed}`,
    `breakers ${states.join(', ')}`,
    ...troubled,
  ].join('\n');
}
