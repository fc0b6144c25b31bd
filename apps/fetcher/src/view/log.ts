import type { Task } from '@weir/pool';
import { pino } from 'pino';
import { describeError } from '../http/failures.js';
import type { Fetcher } from '../engine/fetcher.js';
import type { Job } from '../engine/job.js';
import { printable } from './text.js';

/** Writes a JSON line for each of the pool's events, and for retries, breakers and bad lines. */
export function logEvents(fetcher: Fetcher, write: (line: string) => void): void {
  const log = pino({ base: null }, { write });
  const { pool } = fetcher;

  pool.on('queued', ({ task }) => log.info(about(task), 'queued'));
  pool.on('started', ({ task, workerId }) => log.info({ ...about(task), workerId }, 'started'));
  pool.on('succeeded', ({ task }) => {
    log.info({ ...about(task), status: (task.data as Job).status }, 'succeeded');
  });
  for (const name of ['failed', 'cancelled'] as const) {
    pool.on(name, ({ task, error }) => log.warn({ ...about(task), error: text(error) }, name));
  }
  pool.on('abandoned', ({ task }) => log.warn(about(task), 'abandoned'));
  pool.on('scale', (event) => log.info(event, 'scale'));
  pool.on('state', (event) => log.info(event, 'state'));
  pool.on('idle', () => log.info('idle'));
  pool.on('error', (error) => log.error({ error: text(error) }, 'error'));

  fetcher.on('retry', ({ url, error, delay }) => {
    log.warn({ url: printable(url), error: printable(error), delay: Math.round(delay) }, 'retry');
  });
  fetcher.on('breaker', (event) => log.warn(event, 'breaker'));
  fetcher.on('badLine', ({ line, problem }) => log.warn({ line, error: text(problem) }, 'badLine'));
}

function about({ id, data }: Task): { task: string; line: number; url: string } {
  const { line, target } = data as Job;
  return { task: id, line, url: printable(target) };
}

function text(error: unknown): string {
  return printable(describeError(error));
}
