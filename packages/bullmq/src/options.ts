import { checkInteger, checkNumber, checkObject, checkString, invalid, optional } from '@weir/core';
import type { WorkerOptions } from 'bullmq';

/** Options that only make sense when BullMQ itself runs the jobs, and what takes their place. */
const REPLACED = {
  concurrency: 'Set maxWorkers on the pool.',
  useWorkerThreads: 'Call a ThreadPool from the handler.',
  workerThreadsOptions: 'Call a ThreadPool from the handler.',
  workerForkOptions: 'Handlers run in this process.',
} as const;

/** BullMQ hands its intervals straight to a timer, which fires at once when given more. */
const MAX_TIMER_DELAY = 2 ** 31 - 1;

/** The options of BullMQ's `Worker`, less those that decide how and how many jobs run. */
export type BullmqSourceOptions = Omit<WorkerOptions, keyof typeof REPLACED>;

export interface Settings extends WorkerOptions {
  lockDuration: number;
  lockRenewTime: number;
}

export function checkQueueName(queueName: string): void {
  // A URL may hold a password, so is not shown.
  if (checkString('queueName', queueName).includes('://')) {
    throw new RangeError('queueName must be a name, got a URL');
  }
  if (!/^[^:]+$/.test(queueName)) {
    throw invalid('queueName', 'a name that is not empty and has no colon', queueName, 'string');
  }
}

/** BullMQ would ignore a URL in any other place, and connect to localhost. None is shown. */
function checkConnection(connection: unknown): void {
  if (typeof connection === 'string' || connection instanceof URL) {
    const kind = typeof connection === 'string' ? 'a string' : 'a URL';
    throw new TypeError(`connection must be an object such as { url }, got ${kind}`);
  }
  if ('uri' in checkObject('connection', connection as object)) {
    throw new TypeError('connection has no option "uri". Did you mean "url"?');
  }
}

/** BullMQ checks a few options itself, but only after opening connections that it then leaks. */
export function toSettings(options: BullmqSourceOptions): Settings {
  // It may be a URL with a password, so is not shown.
  if (typeof options === 'string') {
    throw new TypeError('options must be an object such as { connection: { url } }, got a string');
  }
  // BullMQ would let an `undefined` overwrite its default.
  const entries = Object.entries(checkObject('options', options));
  const given = Object.fromEntries<unknown>(entries.filter(([, value]) => value !== undefined));
  for (const [name, advice] of Object.entries(REPLACED)) {
    if (name in given) throw new TypeError(`bullmqSource has no option "${name}". ${advice}`);
  }

  checkConnection(given.connection);
  optional(checkNumber, 'maxStalledCount', given.maxStalledCount, 0);
  optional(checkNumber, 'maxStartedAttempts', given.maxStartedAttempts, 0);
  optional(checkNumber, 'maximumRateLimitDelay', given.maximumRateLimitDelay, 1);
  optional(checkNumber, 'drainDelay', given.drainDelay, 0.001, 86_400);
  optional(checkInteger, 'stalledInterval', given.stalledInterval, 1);
  optional(checkNumber, 'stalledInterval', given.stalledInterval, 1, MAX_TIMER_DELAY);

  const lockDuration = optional(checkInteger, 'lockDuration', given.lockDuration, 1) ?? 30_000;
  const lockRenewTime =
    optional(checkNumber, 'lockRenewTime', given.lockRenewTime, 1) ?? lockDuration / 2;
  if (lockRenewTime >= lockDuration) {
    throw invalid('lockRenewTime', `below lockDuration (${lockDuration})`, lockRenewTime, 'number');
  }
  return { ...given, connection: options.connection, lockDuration, lockRenewTime };
}
