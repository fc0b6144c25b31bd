import logUpdate from 'log-update';
import prettyBytes from 'pretty-bytes';
import type { Fetcher } from '../engine/fetcher.js';
import { frame } from './frame.js';
import { count, printable } from './text.js';

export interface Progress {
  warn: (text: string) => void;
  /** Takes the bar away, and prints the totals. */
  end: () => void;
}

/** A terminal gets a live bar, with failures above it. Anything else gets a line for each event. */
export function showProgress(fetcher: Fetcher): Progress {
  const startedAt = performance.now();
  const live = process.stdout.isTTY && process.env.TERM !== 'dumb';
  const timer = live ? setInterval(() => logUpdate(frame(fetcher)), 100) : undefined;
  const print = (text: string, stream: NodeJS.WriteStream = process.stdout): void => {
    if (live) logUpdate.clear();
    stream.write(`${printable(text)}\n`);
  };
  const warn = (text: string): void => print(text, process.stderr);

  fetcher.on('badLine', ({ line, problem }) => warn(`line ${line}: ${problem}`));
  fetcher.on('result', ({ ok, url, bytes, error }) => {
    if (!ok) print(`failed ${url} ${error}`);
    else if (!live) print(`ok ${url} ${prettyBytes(bytes)}`);
  });
  if (!live) {
    fetcher.on('retry', ({ url, error }) => print(`retry ${url} ${error}`));
    fetcher.on('breaker', ({ origin, to }) => print(`breaker ${origin} ${to}`));
  }

  const end = (): void => {
    clearInterval(timer);
    print(summary(fetcher, (performance.now() - startedAt) / 1000));
    if (live) logUpdate.done();
  };
  return { warn, end };
}

function summary({ counts, listEnded }: Fetcher, seconds: number): string {
  const { listed, succeeded, failed, badLines, retries, bytes } = counts;
  const left = listed - succeeded - failed;
  return [
    `${succeeded} fetched (${prettyBytes(bytes)}) in ${seconds.toFixed(1)} s`,
    `${failed} failed`,
    count(retries, 'retry', 'retries'),
    ...(badLines > 0 ? [count(badLines, 'bad line')] : []),
    ...(left > 0 ? [`${left} not fetched`] : []),
    ...(listEnded ? [] : ['the rest of the list not read']),
  ].join(', ');
}
