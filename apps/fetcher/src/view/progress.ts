import logUpdate from 'log-update';
import prettyBytes from 'pretty-bytes';
import type { Fetcher } from '../engine/fetcher.js';
import { frame } from './frame.js';
import { count, printable } from './text.js';

export interface ProgressOptions {
  /** Standard error then carries only the log, so warnings go to standard output. */
  log: boolean;
  /** No line for each event, for a run that is shown in another way. */
  quiet?: boolean | undefined;
}

export interface Progress {
  warn: (text: string) => void;
  writeLog: (line: string) => void;
  /** Takes the bar away, and prints the totals. */
  end: () => void;
}

/** A terminal gets a live bar, with failures above it. Anything else gets a line for each event. */
export function showProgress(fetcher: Fetcher, { log, quiet }: ProgressOptions): Progress {
  const startedAt = performance.now();
  const live = process.stdout.isTTY && process.env.TERM !== 'dumb';
  const timer = live ? setInterval(() => logUpdate(frame(fetcher)), 100) : undefined;
  const write = (stream: NodeJS.WriteStream, text: string): void => {
    if (live && stream.isTTY) logUpdate.clear();
    stream.write(text);
  };
  const print = (text: string): void => write(process.stdout, `${printable(text)}\n`);
  const warn = log ? print : (text: string) => write(process.stderr, `${printable(text)}\n`);

  fetcher.on('badLine', ({ line, problem }) => warn(`line ${line}: ${problem}`));
  const onBreaker = ({ origin, to }: { origin: string; to: string }): void =>
    print(`breaker ${origin} ${to}`);
  if (!quiet) {
    if (!live) fetcher.on('breaker', onBreaker);
    fetcher.on('result', ({ ok, url, bytes, error }) => {
      if (!ok) print(`failed ${url} ${error}`);
      else if (!live) print(`ok ${url} ${prettyBytes(bytes)}`);
    });
    if (!live) fetcher.on('retry', ({ url, error }) => print(`retry ${url} ${error}`));
  }

  const end = (): void => {
    clearInterval(timer);
    // A cooldown may end after the run has.
    fetcher.off('breaker', onBreaker);
    print(summary(fetcher, (performance.now() - startedAt) / 1000));
    if (live) logUpdate.done();
  };
  return { warn, writeLog: (line) => write(process.stderr, line), end };
}

function summary({ counts, listEnded }: Fetcher, seconds: number): string {
  const { listed, succeeded, skipped, failed, badLines, retries, bytes } = counts;
  const left = listed - succeeded - skipped - failed;
  return [
    `${succeeded} fetched (${prettyBytes(bytes)}) in ${seconds.toFixed(1)} s`,
    ...(skipped > 0 ? [`${skipped} already there`] : []),
    `${failed} failed`,
    count(retries, 'retry', 'retries'),
    ...(badLines > 0 ? [count(badLines, 'bad line')] : []),
    ...(left > 0 ? [`${left} not fetched`] : []),
    ...(listEnded ? [] : ['the rest of the list not read']),
  ].join(', ');
}
