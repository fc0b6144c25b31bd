import {
  checkBoolean,
  checkDuration,
  checkFunction,
  checkInteger,
  checkLimit,
  checkNumber,
  checkObject,
  invalid,
} from '@weir/core';
import { checkOptions } from '../checks.js';
import type { JobHandler, ResqueWorkerOptions } from '../options.js';
import { planQueues, type QueuePlan } from './queues.js';

const KEYS = [
  ...['queues', 'jobs', 'pool', 'concurrency', 'interval', 'exitOnComplete'],
  ...['deadAfter', 'maxCrashes', 'maxPayloadSize'],
];
const ALIASES = { maxWorkers: 'concurrency', handlers: 'jobs' };

export interface Settings extends QueuePlan {
  /** A map, so that a class named `constructor` finds nothing. */
  handlers: Map<string, JobHandler<unknown>>;
  concurrency: number;
  interval: number;
  exitOnComplete: boolean;
  deadAfter: number;
  /** Milliseconds between heartbeats. */
  pulse: number;
  maxCrashes: number;
  maxPayloadSize: number;
}

export function workerSettings<R>(options: ResqueWorkerOptions<R>): Settings {
  checkOptions('ResqueWorker', options, KEYS, ALIASES);
  const { pool, concurrency = 25, interval = 5000, exitOnComplete = false } = options;
  const { deadAfter = 60_000, maxCrashes = 5, maxPayloadSize = 16 * 2 ** 20 } = options;
  if (pool !== undefined) {
    if (typeof pool?.consume !== 'function') throw invalid('pool', 'a Pool', pool);
    if (options.concurrency !== undefined) {
      throw new TypeError("Give pool or concurrency, not both: a pool's maxWorkers is its limit");
    }
  }
  const jobs = Object.entries(
    checkObject('jobs', options.jobs) as Record<string, JobHandler<unknown>>,
  );
  return {
    ...planQueues(options.queues),
    handlers: new Map(
      jobs.map(([name, handler]) => [name, checkFunction(`jobs.${name}`, handler)]),
    ),
    concurrency: checkLimit('concurrency', concurrency, 1),
    interval: checkDuration('interval', interval),
    exitOnComplete: checkBoolean('exitOnComplete', exitOnComplete),
    deadAfter: checkNumber('deadAfter', deadAfter, 100),
    // Capped, because Ruby prunes any worker that is silent for five minutes.
    pulse: Math.min(deadAfter / 4, 15_000),
    maxCrashes: checkLimit('maxCrashes', maxCrashes, 1),
    maxPayloadSize: checkInteger('maxPayloadSize', maxPayloadSize, 1),
  };
}
