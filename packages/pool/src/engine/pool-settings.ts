import {
  checkBoolean,
  checkChoice,
  checkDuration,
  checkFunction,
  checkInteger,
  checkKeys,
  checkLimit,
  checkSignal,
  checkString,
  invalid,
  optional,
} from '@weir/core';
import type { PoolOptions } from '../api/options.js';
import { NO_SETTINGS, TASK_ALIASES, type TaskSettings, taskSettings } from './task-settings.js';

type Options = PoolOptions<unknown>;
type Optional = 'worker' | 'breaker' | 'whenOpen' | 'rateLimit' | 'scaling' | 'name' | 'signal';
type ForTasks = 'retry' | 'runTimeout' | 'queueTimeout' | 'submitTimeout';

/** A pool's options, checked and complete. */
export type PoolSettings = Readonly<
  Pick<Options, Optional> & {
    [K in Exclude<keyof Options, Optional | ForTasks>]: NonNullable<Options[K]>;
  } & { tasks: TaskSettings }
>;

const ALIASES = {
  ...TASK_ALIASES,
  concurrency: 'maxWorkers',
  max: 'maxWorkers',
  min: 'minWorkers',
  maxQueue: 'queueSize',
  autoStart: 'paused',
};

export function poolSettings(options: Options): PoolSettings {
  const defaults = {
    minWorkers: 0,
    maxWorkers: 16,
    idleTimeout: 10_000,
    queueSize: Infinity,
    whenFull: 'wait',
    maxBlocked: Infinity,
    agingInterval: 30_000,
    gracePeriod: 30_000,
    maxPerKey: Infinity,
    order: 'priority',
    context: true,
    timeSlice: 10,
    timings: false,
    paused: false,
    onError: (error: unknown): void => console.error(error),
  } satisfies Options;
  const others = ['worker', 'breaker', 'whenOpen', 'rateLimit', 'scaling', 'name', 'signal'];
  const forTasks = ['retry', 'runTimeout', 'queueTimeout', 'submitTimeout'];
  checkKeys('Pool', options, [...Object.keys(defaults), ...others, ...forTasks], ALIASES);

  function read<K extends keyof typeof defaults, T, A extends unknown[]>(
    name: K,
    check: (name: string, value: NonNullable<Options[K]>, ...rest: A) => T,
    ...rest: A
  ): T {
    const value = options[name] === undefined ? defaults[name] : options[name];
    return check(name, value, ...rest);
  }

  const { worker, breaker, whenOpen, rateLimit } = options;
  const { retry, runTimeout, queueTimeout, submitTimeout } = options;
  const minWorkers = read('minWorkers', checkInteger, 0);
  defaults.maxWorkers = Math.max(defaults.maxWorkers, minWorkers);
  if (breaker !== undefined || whenOpen !== undefined) {
    if (!breaker?.ready) throw invalid('breaker', 'a CircuitBreaker, given with whenOpen', breaker);
    checkChoice('whenOpen', whenOpen, ['reject', 'hold']);
  }
  if (rateLimit !== undefined && typeof rateLimit?.acquire !== 'function') {
    throw invalid('rateLimit', 'a RateLimiter', rateLimit);
  }
  return {
    minWorkers,
    maxWorkers: read('maxWorkers', checkMaxWorkers, minWorkers),
    idleTimeout: read('idleTimeout', checkDuration),
    queueSize: read('queueSize', checkLimit, 0),
    whenFull: read('whenFull', checkChoice<PoolSettings['whenFull']>, [
      'wait',
      'reject',
      'drop-oldest',
      'drop-lowest',
    ]),
    maxBlocked: read('maxBlocked', checkLimit, 0),
    agingInterval: read('agingInterval', checkDuration),
    gracePeriod: read('gracePeriod', checkDuration),
    maxPerKey: read('maxPerKey', checkLimit, 1),
    order: read('order', checkChoice<PoolSettings['order']>, ['priority', 'lifo', 'fair']),
    context: read('context', checkBoolean),
    timeSlice: read('timeSlice', checkDuration),
    timings: read('timings', checkBoolean),
    paused: read('paused', checkBoolean),
    onError: read('onError', checkFunction<PoolSettings['onError']>),
    scaling: optional(checkFunction, 'scaling', options.scaling),
    name: optional(checkString, 'name', options.name),
    signal: optional(checkSignal, 'signal', options.signal),
    tasks: taskSettings({ retry, runTimeout, queueTimeout, submitTimeout }, NO_SETTINGS),
    worker,
    breaker,
    whenOpen,
    rateLimit,
  };
}

export function checkMaxWorkers(name: string, value: unknown, minWorkers: number): number {
  const max = checkLimit(name, value, 1);
  if (max < minWorkers) throw invalid(name, `at least minWorkers (${minWorkers})`, max, 'number');
  return max;
}
