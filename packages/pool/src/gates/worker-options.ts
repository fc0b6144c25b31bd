import { checkKeys, checkObject, invalid, isThenable } from '@weir/core';
import type { ResourcePoolOptions } from '@weir/resource-pool';
import type { WorkerOptions } from '../api/options.js';

const HOOKS = ['create', 'destroy', 'validate'] as const;
const PASSED_ON = [
  'idleTimeout',
  'acquireTimeout',
  'createTimeout',
  'destroyTimeout',
  'validateTimeout',
  'maxLifetime',
  'maxUses',
  'maxIdle',
  'leakTimeout',
  'balance',
] as const;

/** Turns the options for a pool of the user's resources into those for a pool of workers. */
export function workerPoolOptions<Worker extends { readonly resource: unknown }>(
  wrap: (resource: unknown) => Worker,
  options: WorkerOptions<unknown> = { create: () => undefined },
): ResourcePoolOptions<Worker> {
  checkKeys('worker', checkObject('worker', options), [...HOOKS, ...PASSED_ON], {
    min: 'minWorkers',
    max: 'maxWorkers',
  });
  for (const hook of HOOKS) {
    const value = options[hook];
    if (typeof value !== 'function' && (value !== undefined || hook === 'create')) {
      throw invalid(`worker.${hook}`, 'a function', value);
    }
  }
  const { balance } = options;
  return {
    ...options,
    create: (context) => {
      const resource = options.create(context);
      return isThenable(resource) ? Promise.resolve(resource).then(wrap) : wrap(resource);
    },
    destroy: options.destroy && ((worker) => options.destroy!(worker.resource)),
    validate: options.validate && ((worker) => options.validate!(worker.resource)),
    balance:
      typeof balance === 'function'
        ? (all) => balance(all.map((one) => ({ ...one, resource: one.resource.resource })))
        : balance,
  };
}
