import { ResourcePool } from '@weir/resource-pool';
import { defer } from '../../../test/support/index.js';

/** A pool of the numbers 1, 2, 3…, with a record of what it destroyed and reported. */
export function numbers(options = {}) {
  let next = 0;
  const pool = new ResourcePool({ create: () => ++next, ...options });
  const destroyed = [];
  const errors = [];
  pool.on('destroy', ({ resource, reason }) => destroyed.push([resource, reason]));
  pool.on('error', (error) => errors.push(error));
  return { pool, destroyed, errors };
}

/** An async function whose calls, kept in `calls`, are settled by hand. */
export function manual() {
  const calls = [];
  const fn = (argument) => {
    calls.push({ argument, ...defer() });
    return calls.at(-1).promise;
  };
  return Object.assign(fn, { calls });
}

export const acquireMany = (pool, count) =>
  Promise.all(Array.from({ length: count }, () => pool.acquire()));

/** Leaves `count` resources idle, the last of them newest. */
export async function warm(pool, count) {
  for (const lease of await acquireMany(pool, count)) lease.release();
}
