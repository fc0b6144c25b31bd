import type { Fetcher } from '../engine/fetcher.js';
import { count } from '../view/text.js';
import type { Origins } from './origins.js';

/** Watches a run. The function returned tells what scaling, retries and breakers did. */
export function recordStory(fetcher: Fetcher, origins: Origins): () => string {
  const { pool } = fetcher;
  const startedAt = performance.now();
  const limits = [pool.limit];
  let peak = 0;
  pool.on('started', () => (peak = Math.max(peak, pool.stats().running)));
  pool.on('scale', ({ limit }) => limit === limits.at(-1) || limits.push(limit));

  const reasons = new Map<string, number>();
  fetcher.on('retry', ({ error }) => reasons.set(error, (reasons.get(error) ?? 0) + 1));

  const changes: { origin: string; text: string }[] = [];
  fetcher.on('breaker', ({ origin, to }) => {
    const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
    if (to !== 'half-open') changes.push({ origin, text: `${to} at ${seconds} s` });
  });

  return () =>
    [
      'Scaling',
      `  The limit began at ${limits[0]}, changed ${count(limits.length - 1, 'time')}, ` +
        `and reached ${Math.max(...limits)}. At most ${count(peak, 'worker')} ran at once.`,
      'Retries',
      ...[...reasons].map(([reason, times]) => `  ${times} after: ${reason}`),
      'Breakers',
      ...Object.entries(origins).map(([name, { url }]) => {
        const own = changes.filter(({ origin }) => origin === url).map(({ text }) => text);
        return `  ${name}: ${own.join(', ') || 'stayed closed'}`;
      }),
    ].join('\n');
}
