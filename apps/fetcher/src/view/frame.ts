import prettyBytes from 'pretty-bytes';
import type { Fetcher } from '../engine/fetcher.js';
import { countBreakers, hostStates, load } from './state.js';

const BAR_WIDTH = 30;
const HOSTS_SHOWN = 4;

/** The live part of the screen. */
export function frame(fetcher: Fetcher): string {
  const { counts, listEnded } = fetcher;
  const { listed, succeeded, skipped, failed, retries, bytes } = counts;
  const { running, limit, waiting } = load(fetcher);
  const done = succeeded + skipped + failed;
  const bar = '█'.repeat((BAR_WIDTH * done) / (listed || 1)).padEnd(BAR_WIDTH, '░');

  const hosts = hostStates(fetcher);
  const states = Object.entries(countBreakers(hosts)).map(([state, count]) => `${count} ${state}`);
  const troubled = hosts
    .filter((host) => host.paused || host.breaker !== 'closed')
    .slice(0, HOSTS_SHOWN)
    .map(({ origin, breaker, paused }) => `  ${origin} ${paused ? 'paused' : breaker}`);

  return [
    `${bar} ${done}/${listed}${listEnded ? '' : '+'}  ${prettyBytes(bytes)}`,
    `workers ${running}/${limit}  queue ${waiting}  retries ${retries}  failed ${failed}`,
    `breakers ${states.join(', ')}`,
    ...troubled,
  ].join('\n');
}
