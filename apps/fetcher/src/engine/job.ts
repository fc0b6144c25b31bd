import type { Redirect, Wanted } from '../http/exchange.js';
import type { Entry } from '../list/entry.js';
import type { SavedFile } from '../output/output.js';
import type { Result } from '../output/results-file.js';

/** Waiting this long is worth one level of priority. */
export const AGING_INTERVAL = 30_000;
const MAX_REDIRECTS = 20;

/** A URL on its way to a result. It is plain data, so that it can wait on disk. */
export interface Job extends Entry, Wanted {
  /** The target's scheme, host and port. */
  origin: string;
  /** The priority with aging: all jobs age at one rate, so a later arrival simply starts lower. */
  rank: number;
  redirects: number;
  attempts: number;
}

export function toJob({ line, url, priority }: Entry): Job {
  const { href: target, origin } = new URL(url);
  const rank = priority - performance.now() / AGING_INTERVAL;
  return { line, url, priority, target, origin, rank, redirects: 0, attempts: 0, status: null };
}

/** The priority that puts a job just ahead of those that have waited as long as it has. */
export function agedPriority({ priority }: Job, since: number): number {
  return priority + (performance.now() - since) / AGING_INTERVAL + 0.1;
}

export function followRedirect(job: Job, { redirect, cookies }: Redirect): void {
  if (++job.redirects > MAX_REDIRECTS) throw new Error(`More than ${MAX_REDIRECTS} redirects`);
  job.target = redirect.href;
  job.origin = redirect.origin;
  if (cookies.length > 0) job.cookies = [...(job.cookies ?? []), ...cookies];
}

/** The outcome is a file, or why there is none. */
export function toResult(job: Job, outcome: SavedFile | string): Result {
  const { url, status, attempts, line } = job;
  const ok = typeof outcome !== 'string';
  const { bytes, sha256, file } = ok ? outcome : { bytes: 0, sha256: null, file: null };
  return { url, ok, status, bytes, sha256, attempts, file, error: ok ? null : outcome, line };
}
