import { type Meter, metrics, trace, type Tracer } from '@opentelemetry/api';
import { checkKeys, checkString, invalid, optional } from '@weir/core';
import { AttemptRecorder } from './attempts.js';
import { observeBreaker, observePool, observeResourcePool, observeSemaphore } from './readings.js';
import { Scope } from './scope.js';
import {
  type InstrumentTarget,
  isBreaker,
  isPool,
  isResourcePool,
  isSemaphore,
} from './targets.js';

const LIBRARY = '@weir/otel';

export interface InstrumentOptions {
  /** Tells this target from others of its kind. Default: a pool's `name`, or else the kind. */
  name?: string | undefined;
  /** Default: one from the global provider, which must be registered first. */
  meter?: Meter | undefined;
  /** Default: one from the global provider. */
  tracer?: Tracer | undefined;
}

/**
 * Reports a target's metrics and, for a pool, a span for each attempt. Returns the function that
 * stops it, until which the target is kept alive.
 */
export function instrument(target: InstrumentTarget, options: InstrumentOptions = {}): () => void {
  checkKeys('instrument', options, ['name', 'meter', 'tracer']);
  const name = optional(checkString, 'name', options.name);
  const { meter = metrics.getMeter(LIBRARY), tracer = trace.getTracer(LIBRARY) } = options;
  if (typeof meter?.addBatchObservableCallback !== 'function') {
    throw invalid('meter', 'a Meter, as from getMeter()', meter);
  }
  if (typeof tracer?.startSpan !== 'function') {
    throw invalid('tracer', 'a Tracer, as from getTracer()', tracer);
  }

  let scope: Scope;
  if (isPool(target)) {
    scope = new Scope(meter, 'pool', name ?? target.name);
    observePool(target, scope);
    new AttemptRecorder(target, scope, tracer);
  } else if (isBreaker(target)) {
    scope = new Scope(meter, 'circuit_breaker', name);
    observeBreaker(target, scope);
  } else if (isResourcePool(target)) {
    scope = new Scope(meter, 'resource_pool', name);
    observeResourcePool(target, scope);
  } else if (isSemaphore(target)) {
    scope = new Scope(meter, 'semaphore', name);
    observeSemaphore(target, scope);
  } else {
    throw invalid('target', 'a Pool, CircuitBreaker, ResourcePool or Semaphore', target);
  }
  return () => scope.close();
}
