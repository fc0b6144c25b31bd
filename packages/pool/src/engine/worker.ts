import { checkKeys, checkObject, invalid, isThenable } from '@weir/core';
import type { Lease, ResourcePoolOptions } from '@weir/resource-pool';
import type { WorkerOptions } from '../api/options.js';
import type { Attempt } from './attempt.js';

/** Carries an attempt's result back. A worker reuses one, to save two closures for each task. */
export interface Relay {
  attempt: Attempt | undefined;
  readonly onValue: (value: unknown) => void;
  readonly onError: (error: unknown) => void;
}

/** Runs one attempt at a time, and owns the user's resource if there is one. */
export class Worker {
  readonly id: number;
  readonly resource: unknown;
  lease: Lease<Worker> | undefined = undefined;
  attempt: Attempt | undefined = undefined;
  relay: Relay | undefined = undefined;
  /** Its resource was invalidated, so it starts no more attempts. */
  invalid = false;
  succeeded = 0;
  failed = 0;

  constructor(id: number, resource: unknown) {
    this.id = id;
    this.resource = resource;
  }
}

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
export function workerPoolOptions(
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
  let lastId = 0;
  const wrap = (resource: unknown): Worker => new Worker(++lastId, resource);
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
