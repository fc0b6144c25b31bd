import {
  checkDuration,
  checkFinite,
  checkKeys,
  checkSignal,
  checkString,
  optional,
} from '@weir/core';
import { RetryPolicy } from '@weir/retry';
import type { TaskOptions } from '../api/options.js';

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
};

export const TASK_ALIASES = { timeout: 'runTimeout', retries: 'retry' };
const TASK_KEYS = Object.keys(NO_SETTINGS);

export function taskSettings(options: TaskOptions | undefined, base: TaskSettings): TaskSettings {
  if (options === undefined) return base;
  checkKeys('task', options, TASK_KEYS, TASK_ALIASES);
  const { priority = base.priority, retry, delay = 0, runTimeout = base.runTimeout } = options;
  const { queueTimeout = base.queueTimeout, submitTimeout = base.submitTimeout } = options;
  return {
    priority: checkFinite('priority', priority),
    signal: optional(checkSignal, 'signal', options.signal),
    id: optional(checkString, 'id', options.id),
    key: options.key,
    data: options.data,
    retry: retry === undefined ? base.retry : new RetryPolicy(retry),
    runTimeout: checkDuration('runTimeout', runTimeout),
    queueTimeout: checkDuration('queueTimeout', queueTimeout),
    submitTimeout: checkDuration('submitTimeout', submitTimeout),
    delay: checkDuration('delay', delay),
  };
}
