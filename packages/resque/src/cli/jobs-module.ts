import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import type { ResqueWorkerOptions } from '../options.js';

export type JobsModule = Pick<ResqueWorkerOptions, 'jobs' | 'pool'>;

type Exports = Record<string, unknown>;

const isObject = (value: unknown): value is Exports => typeof value === 'object' && value !== null;

/** Loads an ES or CommonJS module that exports handlers, and perhaps a `pool` to run them on. */
export async function loadJobsModule(path: string): Promise<JobsModule> {
  const { href } = pathToFileURL(resolve(path));
  let exported: Exports;
  try {
    exported = (await import(href)) as Exports;
  } catch (error) {
    const { code, url } = Object(error) as { code?: unknown; url?: unknown };
    const isMissing = code === 'ERR_MODULE_NOT_FOUND' && url === href;
    throw new Error(`Cannot load ${path}: ${isMissing ? 'no such file' : inspect(error)}`, {
      cause: error,
    });
  }
  // A module that was compiled to CommonJS has its default export two levels down.
  for (let depth = 0; depth < 2 && isObject(exported.default); depth++) {
    const { default: inner, ...named } = exported;
    exported = { ...named, ...inner };
  }
  const handlers = Object.entries(exported).filter(
    ([name, value]) =>
      typeof value === 'function' && name !== 'default' && name !== 'module.exports',
  );
  // With no handler, the worker would move the whole queue to the failed list.
  if (handlers.length === 0) {
    throw new Error(`${path} exports no handler. Export a function for each job class`);
  }
  // The name may as well belong to a database's pool.
  const { pool } = exported;
  return {
    jobs: Object.fromEntries(handlers) as JobsModule['jobs'],
    pool: isObject(pool) && 'consume' in pool ? (pool as unknown as JobsModule['pool']) : undefined,
  };
}
