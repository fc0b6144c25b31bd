import {
  checkBoolean,
  checkDuration,
  checkFinite,
  checkInteger,
  checkKeys,
  checkSignal,
  checkString,
  invalid,
  optional,
} from '@weir/core';
import { RetryPolicy } from '@weir/retry';
import type { Cost, TaskOptions } from '../api/task.js';

/** A task's options, checked and complete. Tasks that were given none share the pool's. */
export interface TaskSettings {
  readonly priority: number;
  readonly signal: AbortSignal | undefined;
  readonly id: string | undefined;
  readonly key: unknown;
  readonly data: unknown;
  readonly retry: RetryPolicy | undefined;
  readonly runTimeout: number;
  readonly queueTimeout: number;
  readonly submitTimeout: number;
  readonly delay: number;
  readonly cost: Cost | undefined;
  readonly join: boolean;
}

export const NO_SETTINGS: TaskSettings = {
  priority: 0,
  signal: undefined,
  id: undefined,
  key: undefined,
  data: undefined,
  retry: undefined,
  runTimeout: Infinity,
  queueTimeout: Infinity,
  submitTimeout: Infinity,
  delay: 0,
  cost: undefined,
  join: false,
};

export const TASK_ALIASES = { timeout: 'runTimeout', retries: 'retry', weight: 'cost' };
const TASK_KEYS = Object.keys(NO_SETTINGS);

export function taskSettings(options: TaskOptions | undefined, base: TaskSettings): TaskSettings {
  return options === undefined ? base : readOptions(options, base);
}

function readOptions(options: TaskOptions, base: TaskSettings): TaskSettings {
  checkKeys('task', options, TASK_KEYS, TASK_ALIASES);
  const { priority = base.priority, retry, delay = 0, runTimeout = base.runTimeout } = options;
  const { queueTimeout = base.queueTimeout, submitTimeout = base.submitTimeout } = options;
  const { signal, id, cost, join = false } = options;
  if (checkBoolean('join', join) && id === undefined) {
    throw invalid('id', 'a string when join is set', id);
  }
  return {
    priority: checkFinite('priority', priority),
    signal: optional(checkSignal, 'signal', signal),
    id: optional(checkString, 'id', id),
    key: options.key,
    data: options.data,
    retry: retry === undefined ? base.retry : new RetryPolicy(retry),
    runTimeout: checkDuration('runTimeout', runTimeout),
    queueTimeout: checkDuration('queueTimeout', queueTimeout),
    submitTimeout: checkDuration('submitTimeout', submitTimeout),
    delay: checkDuration('delay', delay),
    cost: optional(checkCost, 'cost', cost),
    join,
  };
}

/** Copies a record, so that the caller cannot change it while the task waits. */
export function checkCost(name: string, cost: Cost): Cost {
  if (typeof cost === 'number') return checkInteger(name, cost, 0);
  if (typeof cost !== 'object' || cost === null || Array.isArray(cost)) {
    throw invalid(name, 'a number, or an object with a number for each rate limit', cost);
  }
  const named = Object.entries(cost).filter(([, weight]) => weight !== undefined);
  for (const [limiter, weight] of named) checkInteger(`${name}.${limiter}`, weight, 0);
  return Object.fromEntries(named);
}
