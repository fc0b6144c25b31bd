import { Pool } from '@weir/pool';
import { defer, flush, track } from '../../../test/support/index.js';

export * from '../../../test/support/index.js';

export const boom = new Error('boom');
export const noop = () => {};
export const never = () => new Promise(noop);
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export const range = (length) => Array.from({ length }, (_, index) => index);

/** Named pieces of work that ignore their signal, and end only when the test says so. */
export function heldWork() {
  const started = [];
  const contexts = {};
  const endings = {};
  const work = (name, context) => {
    started.push(name);
    contexts[name] = context;
    return (endings[name] = defer()).promise;
  };
  return {
    started,
    contexts,
    work,
    task: (name) => (context) => work(name, context),
    finish: (name, value = name) => (endings[name].resolve(value), flush()),
    fail: (name, error = boom) => (endings[name].reject(error), flush()),
  };
}

/** A pool of one worker, unless told otherwise, and held tasks to give it. */
export function setUp(options = {}) {
  const pool = new Pool({ maxWorkers: 1, ...options });
  const held = heldWork();
  return {
    ...held,
    pool,
    run: (name, taskOptions) => track(pool.run(held.task(name), taskOptions)),
    submit: (name, taskOptions) => track(pool.submit(held.task(name), taskOptions)),
    /** The handle of a task whose id is its name, with its failure counted as read. */
    add(name, taskOptions) {
      const task = pool.trySubmit(held.task(name), { id: name, ...taskOptions });
      return (void task?.result, task);
    },
  };
}

/** The order in which a pool of one worker runs `[name, options]` pairs queued together. */
export async function runOrder(options, tasks) {
  const pool = new Pool({ maxWorkers: 1, paused: true, ...options });
  const order = [];
  for (const [id, rest] of tasks) void pool.run(() => order.push(id), { id, ...rest });
  const listed = pool.tasks().map((task) => task.id);
  await pool.close();
  return { order, listed };
}

/** The payloads of an event, as they come. */
export function collect(pool, name) {
  const payloads = [];
  pool.on(name, (payload) => payloads.push(payload));
  return payloads;
}

/** `worker` hooks whose resources are 1, 2, 3 and so on. */
export function numberedWorkers(hooks = {}) {
  const created = [];
  const destroyed = [];
  const worker = {
    create: () => created.push(created.length + 1),
    destroy: (resource) => destroyed.push(resource),
    ...hooks,
  };
  return { worker, created, destroyed };
}

/** Counts up from 0, and records how far it was pulled and whether it was closed. */
export function countingSource(length, kind = 'sync') {
  const source = { pulled: 0, closed: false };
  function* numbers() {
    try {
      while (source.pulled < length) yield source.pulled++;
    } finally {
      source.closed = true;
    }
  }
  async function* asyncNumbers() {
    yield* numbers();
  }
  return Object.assign(source, { items: kind === 'sync' ? numbers() : asyncNumbers() });
}

export function* failsAfterThree() {
  yield* range(3);
  throw boom;
}
