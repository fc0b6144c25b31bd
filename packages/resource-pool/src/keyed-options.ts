import { checkKeys, checkLimit, type Deadlines, optional } from '@weir/core';
import {
  COMMON_KEYS,
  type CreateContext,
  type ResourcePoolOptions,
  toSettings,
  type Settings,
} from './options.js';

/** `ResourcePool`'s options apply to each key, except that there is no `min`. */
export interface KeyedResourcePoolOptions<K, R> extends Omit<
  ResourcePoolOptions<R>,
  'create' | 'destroy' | 'validate' | 'min' | 'max'
> {
  create: (key: K, context: CreateContext) => R | PromiseLike<R>;
  destroy?: ((resource: R, key: K) => unknown) | undefined;
  validate?: ((resource: R, key: K) => boolean | PromiseLike<boolean>) | undefined;
  /** The limit for all keys together. Default: 100, or `maxPerKey` if larger. */
  max?: number | undefined;
  /** The limit for one key. Default: 10. */
  maxPerKey?: number | undefined;
}

export interface KeyedSettings<K, R> {
  readonly max: number;
  readonly leakTimeout: number;
  readonly timeouts: Deadlines;
  forKey(key: K): Settings<R>;
}

export function toKeyedSettings<K, R>(
  options: KeyedResourcePoolOptions<K, R>,
): KeyedSettings<K, R> {
  checkKeys('KeyedResourcePool', options, [...COMMON_KEYS, 'maxPerKey'], {
    maxTotal: 'max',
    timeout: 'acquireTimeout',
  });
  const { max: givenMax, maxPerKey: givenMaxPerKey, ...common } = options;
  const { create, destroy, validate } = options;
  const maxPerKey = optional(checkLimit, 'maxPerKey', givenMaxPerKey, 1) ?? 10;
  const max = optional(checkLimit, 'max', givenMax, 1) ?? Math.max(100, maxPerKey);
  // The hooks are only checked here. Each key gets its own, below.
  const settings = toSettings({
    ...common,
    create,
    destroy,
    validate,
    max: Math.min(max, maxPerKey),
  } as ResourcePoolOptions<R>);
  return {
    max,
    leakTimeout: settings.leakTimeout,
    timeouts: settings.timeouts,
    forKey: (key) => ({
      ...settings,
      create: (context) => create(key, context),
      destroy: destroy && ((resource) => destroy(resource, key)),
      validate: validate && ((resource) => validate(resource, key)),
    }),
  };
}
