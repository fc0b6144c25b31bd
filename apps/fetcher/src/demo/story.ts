import type { Fetcher } from '../engine/fetcher.js';
import { count } from '../view/text.js';
import { type Origin, QUOTA, SEATS } from './origin.js';
import type { Origins } from './origins.js';

/** What Weir did about one origin. */
interface Reaction {
  retries: number;
  /** The first, and then each rise and each cut. */
  limits: number[];
  lowestPace: number;
  /** Seconds since the start. */
  openedAt?: number;
  closedAt?: number;
  probes: number;
  doneAt?: number;
}

const DEEDS: { [Name in keyof Origins]: (counts: Origin['counts']) => string } = {
  healthy: () => 'Answered every request.',
  throttling: ({ refused }) => `Allowed ${QUOTA} a second, and told ${refused} to wait (429).`,
  crowded: ({ refused }) => `Served ${SEATS} at once, and turned ${refused} away (503).`,
  flaky: ({ dropped }) => `Went down for a while, and dropped ${count(dropped, 'connection')}.`,
};

/** Watches a run. The function returned tells what each origin did, and what Weir did about it. */
export function recordStory(fetcher: Fetcher, origins: Origins): () => string {
  const startedAt = performance.now();
  const seconds = (): number => (performance.now() - startedAt) / 1000;
  const records = new Map<string, Reaction>(
    Object.values(origins).map(({ url }) => [
      url,
      { retries: 0, limits: [], lowestPace: Infinity, probes: 0 },
    ]),
  );
  const recordOf = (url: string): Reaction => records.get(new URL(url).origin)!;

  fetcher.on('retry', ({ url }) => recordOf(url).retries++);
  fetcher.on('result', ({ url }) => (recordOf(url).doneAt = seconds()));
  fetcher.on('breaker', ({ origin, to }) => {
    const record = recordOf(origin);
    if (to === 'open') record.openedAt ??= seconds();
    else if (to === 'closed') record.closedAt = seconds();
    else record.probes++;
  });
  fetcher.pool.on('started', ({ task }) => {
    const { limits } = recordOf(task.key as string);
    if (limits.length === 0) limits.push(fetcher.hosts.get(task.key as string)!.scale.limit);
  });
  fetcher.pool.on('scale', ({ key, limit, pace = Infinity, reason }) => {
    if (key === undefined) return;
    const record = recordOf(key as string);
    // The search for the best limit also dips now and then, which is no part of the story.
    if (limit > record.limits[0]! || reason === 'failures' || reason === 'outage')
      record.limits.push(limit);
    record.lowestPace = Math.min(record.lowestPace, pace);
  });

  const tell = ([name, { url, counts }]: [string, Origin]): string => {
    const [first, ...rest] = describe(recordOf(url), counts.served);
    const lines = [
      [name, DEEDS[name as keyof Origins](counts)],
      ['  Weir', first],
    ];
    return [...lines, ...rest.map((line) => ['', line])]
      .map(([label, text]) => label!.padEnd(12) + text)
      .join('\n');
  };
  return () => Object.entries(origins).map(tell).join('\n\n');
}

function describe(reaction: Reaction, served: number): string[] {
  const { retries, limits, lowestPace, openedAt, closedAt, probes, doneAt } = reaction;
  if (doneAt === undefined) return ['Was stopped before it had a file.'];
  const at = (seconds: number): string => `${seconds.toFixed(1)} s`;
  const lowest = Math.min(...limits);
  const cuts = [
    ...(lowest < limits[0]! ? [`cut its limit from ${limits[0]} to ${lowest}`] : []),
    ...(lowestPace < Infinity ? [`paced it at ${lowestPace.toFixed(0)} a second`] : []),
  ].join(' and ');
  const lines = [
    cuts
      ? `${cuts[0]!.toUpperCase()}${cuts.slice(1)}.`
      : `Sent up to ${Math.max(...limits)} at once.`,
  ];
  if (openedAt !== undefined) {
    const closed = closedAt === undefined ? '' : `, and closed it at ${at(closedAt)}`;
    lines.push(`Opened its breaker at ${at(openedAt)}, sent ${count(probes, 'probe')}${closed}.`);
  }
  return [
    ...lines,
    `Had ${served} files by ${at(doneAt)}, with ${count(retries, 'retry', 'retries')}.`,
  ];
}
