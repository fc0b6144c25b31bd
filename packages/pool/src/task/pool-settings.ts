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
  isThenable,
  optional,
} from '@weir/core';
import type { KeyOptions, PoolOptions, PoolRateLimit } from '../api/options.js';
import { NO_SETTINGS, TASK_ALIASES, type TaskSettings, taskSettings } from './settings.js';

type Options = PoolOptions<unknown>;
type ForGates = (typeof GATE_KEYS)[number];
type Optional = 'worker' | 'perKey' | 'name' | 'signal';
type ForTasks = 'retry' | 'runTimeout' | 'queueTimeout' | 'submitTimeout';

/** A pool's options, checked and complete. */
export type PoolSettings = Readonly<
  Pick<Options, Optional> & {
    [K in Exclude<keyof Options, Optional | ForTasks | ForGates>]: NonNullable<Options[K]>;
  } & {
    tasks: TaskSettings;
    gates: GateSettings;
    /** How error messages name this pool. */
    label: string;
  }
>;

/** The options that a pool and a key have in common, checked. */
export interface GateSettings extends Pick<KeyOptions, Exclude<ForGates, 'rateLimit'>> {
  /** A limiter that was given alone has no name. */
  readonly limiters: readonly [name: string | undefined, limiter: PoolRateLimit][];
}

export interface KeySettings extends GateSettings {
  readonly maxWorkers: number;
  readonly queueSize: number;
}

const GATE_KEYS = ['breaker', 'whenOpen', 'rateLimit', 'scaling', 'shared'] as const;

const KEY_ALIASES = { concurrency: 'maxWorkers', max: 'maxWorkers', maxQueue: 'queueSize' };
const ALIASES = { ...TASK_ALIASES, ...KEY_ALIASES, min: 'minWorkers', autoStart: 'paused' };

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
    pauseOnRetryAfter: false,
    keyIdleTimeout: 60_000,
    keepOrder: false,
    onError: (error: unknown): void => console.error(error),
  } satisfies Options;
  const others = ['worker', 'perKey', 'name', 'signal', ...GATE_KEYS];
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

  const name = optional(checkString, 'name', options.name);
  const { retry, runTimeout, queueTimeout, submitTimeout } = options;
  const minWorkers = read('minWorkers', checkInteger, 0);
  defaults.maxWorkers = Math.max(defaults.maxWorkers, minWorkers);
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
    order: read('order', checkChoice<PoolSettings['order']>, [
      'priority',
      'lifo',
      'fair',
      'least-busy',
    ]),
    context: read('context', checkBoolean),
    timeSlice: read('timeSlice', checkDuration),
    timings: read('timings', checkBoolean),
    paused: read('paused', checkBoolean),
    onError: read('onError', checkFunction<PoolSettings['onError']>),
    pauseOnRetryAfter: read('pauseOnRetryAfter', checkBoolean),
    keyIdleTimeout: read('keyIdleTimeout', checkDuration),
    keepOrder: read('keepOrder', checkBoolean),
    perKey: optional(checkFunction, 'perKey', options.perKey),
    name,
    label: name === undefined ? 'The pool' : `The pool ${JSON.stringify(name)}`,
    signal: optional(checkSignal, 'signal', options.signal),
    tasks: taskSettings({ retry, runTimeout, queueTimeout, submitTimeout }, NO_SETTINGS),
    worker: options.worker,
    gates: gateSettings(options),
  };
}

const NO_KEY_SETTINGS: KeySettings = { maxWorkers: Infinity, queueSize: Infinity, limiters: [] };

/** Checks what `perKey` returned. */
export function keySettings(options: KeyOptions | undefined): KeySettings {
  if (options === undefined) return NO_KEY_SETTINGS;
  if (isThenable<unknown>(options)) throw new TypeError('perKey must not return a promise');
  checkKeys('perKey', options, ['maxWorkers', 'queueSize', ...GATE_KEYS], KEY_ALIASES);
  return {
    maxWorkers: optional(checkLimit, 'maxWorkers', options.maxWorkers, 1) ?? Infinity,
    queueSize: optional(checkLimit, 'queueSize', options.queueSize, 0) ?? Infinity,
    ...gateSettings(options),
  };
}

function gateSettings({ breaker, whenOpen, rateLimit, scaling, shared }: KeyOptions): GateSettings {
  if (breaker !== undefined || whenOpen !== undefined) {
    if (!breaker?.ready) throw invalid('breaker', 'a CircuitBreaker, given with whenOpen', breaker);
    checkChoice('whenOpen', whenOpen, ['reject', 'hold']);
  }
  if (shared !== undefined && typeof shared?.pauseFor !== 'function') {
    throw invalid('shared', 'a SharedLimit', shared);
  }
  optional(checkFunction, 'scaling', scaling);
  return { breaker, whenOpen, scaling, shared, limiters: limitersOf(rateLimit) };
}

function limitersOf(rateLimit: Options['rateLimit']): GateSettings['limiters'] {
  const isLimiter = (value: unknown): value is PoolRateLimit =>
    typeof (value as PoolRateLimit | null)?.acquire === 'function';
  if (rateLimit === undefined) return [];
  if (isLimiter(rateLimit)) return [[undefined, rateLimit]];
  const named = Array.isArray(rateLimit) ? [] : Object.entries(rateLimit ?? {});
  if (!named.some(([, limiter]) => isLimiter(limiter))) {
    throw invalid('rateLimit', 'a RateLimiter, or an object that names several', rateLimit);
  }
  for (const [name, limiter] of named) {
    if (!isLimiter(limiter)) throw invalid(`rateLimit.${name}`, 'a RateLimiter', limiter);
  }
  return named;
}

export function checkMaxWorkers(name: string, value: unknown, minWorkers: number): number {
  const max = checkLimit(name, value, 1);
  if (max < minWorkers) throw invalid(name, `at least minWorkers (${minWorkers})`, max, 'number');
  return max;
}
