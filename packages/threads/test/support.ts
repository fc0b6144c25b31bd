import { ThreadPool } from '@weir/threads';
import { onTestFinished, vi } from 'vitest';

export const fixture = (name) => new URL(`fixtures/${name}`, import.meta.url);
export const moduleOf = (source) => `data:text/javascript,${encodeURIComponent(source)}`;
export const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
export const until = (condition) => vi.waitUntil(condition, { timeout: 50_000, interval: 2 });

/** What a promise rejects with, or what it gives. */
export const outcome = (promise) => promise.catch((error) => error);

/** Keeps a busy machine from firing any timeout. Gives the function that moves the clock. */
export function freezeTime() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  return (duration) => vi.advanceTimersByTime(duration);
}

export function poolOf(file, options) {
  const pool = new ThreadPool(file, { maxWorkers: 1, ...options });
  onTestFinished(() => pool.close({ mode: 'abort' }));
  return pool;
}

/** A pool of fixtures/work.js, whose tasks the test watches and paces through shared memory. */
export function setUp(options = {}) {
  const cells = () => new Int32Array(new SharedArrayBuffer(4 * 5_000));
  const workerData = { runs: cells(), gates: cells(), places: cells(), counters: cells() };
  const { runs, gates, places, counters } = workerData;
  const workerOptions = { workerData, ...options.workerOptions };
  const pool = poolOf(fixture('work.js'), { ...options, workerOptions });
  const runsOf = (id) => Atomics.load(runs, id);
  return {
    pool,
    runsOf,
    runAll: (name, ids) => ids.map((id) => outcome(pool.run(name, [id]))),
    started: (id) => until(() => runsOf(id) > 0),
    /** Keeps the main thread, and so the pool, from learning of anything meanwhile. */
    blockUntilStarted(id) {
      if (Atomics.wait(runs, id, 0, 50_000) === 'timed-out') throw new Error(`${id} never started`);
    },
    open(id) {
      Atomics.store(gates, id, 1);
      Atomics.notify(gates, id);
    },
    startOrder: (ids) => ids.filter(runsOf).sort((a, b) => places[a] - places[b]),
    peak: () => counters[2],
  };
}
