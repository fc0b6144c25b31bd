import { deepEqual } from 'node:assert/strict';
import { on } from 'node:events';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { Group, Side, Workload } from '../harness/workload.js';
import * as work from './threads-work.js';

const THREADS = 2;
const FLOOR_BATCH = 64;
const CRUNCH_MS = 20;

/** The worker modules are entries of the build, and so lie beside the code that runs. */
const built = (name: string): string => fileURLToPath(new URL(`${name}.js`, import.meta.url));

type Name = keyof typeof work;

interface Library extends Omit<Side, 'setup'> {
  open(name: Name): Promise<{ call(input: unknown): Promise<unknown>; close(): Promise<unknown> }>;
}

const weirWith = (name: string, threads: number, isWatched = false): Library => ({
  name,
  role: 'weir',
  async open(task) {
    const { ThreadPool } = await import('@weir/threads');
    const sizes = { minWorkers: threads, maxWorkers: threads };
    const runTimeout = isWatched ? 60_000 : undefined;
    const pool = new ThreadPool(built('threads-work'), { ...sizes, runTimeout });
    if (isWatched) pool.on('succeeded', () => {});
    return { call: (input) => pool.run(task, [input]), close: () => pool.close() };
  },
});

const weir = weirWith('Weir', THREADS);
const oneThread = weirWith('Weir, one thread', 1);
const peerSizes = { minThreads: THREADS, maxThreads: THREADS };

const piscina: Library = {
  name: 'piscina',
  role: 'peer',
  async open(name) {
    const { Piscina } = await import('piscina');
    const pool = new Piscina({ filename: built('threads-work'), name, ...peerSizes });
    return { call: (input) => pool.run(input), close: () => pool.destroy() };
  },
};

const tinypool: Library = {
  name: 'tinypool',
  role: 'peer',
  async open(name) {
    const { Tinypool } = await import('tinypool');
    const pool = new Tinypool({ filename: built('threads-work'), name, ...peerSizes });
    return { call: (input) => pool.run(input), close: () => pool.destroy() };
  },
};

const poolifier: Library = {
  name: 'poolifier',
  role: 'peer',
  async open(name) {
    const { FixedThreadPool } = await import('poolifier');
    const pool = new FixedThreadPool(THREADS, built('threads-poolifier'));
    if (!pool.info.ready) await new Promise((resolve) => pool.emitter!.once('ready', resolve));
    return { call: (input) => pool.execute(input, name), close: () => pool.destroy() };
  },
};

/** For a peer that would take seconds over a turn. */
const withFewerTasks = (library: Library): Library => ({ ...library, operations: 2_000 });

interface Answers {
  actual: unknown[];
  expected: unknown[];
}

/** What the main thread gets for the same inputs. Equal inputs are worked out once. */
function answersFor(name: Name, inputs: unknown[]): unknown[] {
  const task = work[name] as (input: unknown) => unknown;
  const answers = new Map([...new Set(inputs)].map((input) => [input, task(input)]));
  return inputs.map((input) => answers.get(input));
}

function check(result: unknown, operations: number): void {
  const { actual, expected } = result as Answers;
  deepEqual(actual.length, operations);
  deepEqual(actual, expected);
}

/** The sides that submit every input at once, and wait for all the results. */
function allAtOnce<F>(
  name: Name,
  inputsFor: (operations: number, fixture: F) => unknown[],
  libraries: Library[],
): Side<F>[] {
  return libraries.map((library) => ({
    ...library,
    async setup({ operations, fixture }) {
      const inputs = inputsFor(operations, fixture);
      const expected = answersFor(name, inputs);
      const pool = await library.open(name);
      return {
        run: () => Promise.all(inputs.map((input) => pool.call(input))),
        finish: (actual) => ({ actual, expected }),
        teardown: () => pool.close(),
      };
    },
  }));
}

const pairs = (count: number): unknown[] => Array.from({ length: count }, (_, a) => ({ a, b: 1 }));
const byteArrays =
  (size: number) =>
  (count: number): unknown[] =>
    Array.from({ length: count }, (_, index) => new Uint8Array(size).fill(index));

const floor: Side = {
  name: `bare messages of ${FLOOR_BATCH}`,
  role: 'floor',
  setup({ operations }) {
    const inputs = pairs(operations);
    const expected = answersFor('add', inputs);
    const workers = Array.from({ length: THREADS }, () => new Worker(built('threads-floor')));
    const share = Math.ceil(operations / THREADS);

    async function runShare(worker: Worker, index: number): Promise<unknown[]> {
      const mine = inputs.slice(index * share, (index + 1) * share);
      const results: unknown[] = [];
      for (let start = 0; start < mine.length; start += FLOOR_BATCH) {
        worker.postMessage(mine.slice(start, start + FLOOR_BATCH));
      }
      for await (const [batch] of on(worker, 'message')) {
        if (results.push(...(batch as unknown[])) === mine.length) break;
      }
      return results;
    }

    return {
      run: () => Promise.all(workers.map(runShare)),
      finish: (shares) => ({ actual: (shares as unknown[][]).flat(), expected }),
      teardown: () => Promise.all(workers.map((worker) => worker.terminate())),
    };
  },
};

/** The rounds of `crunch` that take `CRUNCH_MS` on this machine. */
function calibrate(): number {
  const rounds = 2_000_000;
  const times = Array.from({ length: 8 }, () => {
    const start = performance.now();
    work.crunch(rounds);
    return performance.now() - start;
  });
  return Math.round((rounds * CRUNCH_MS) / Math.min(...times));
}

function filesOfPrettier(): string[] {
  const root = dirname(createRequire(import.meta.url).resolve('prettier/package.json'));
  return readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

const crunching: Workload<number> = {
  name: `threads, CPU-bound tasks of ${CRUNCH_MS} ms`,
  operations: 20,
  warmUps: 1,
  fixture: () => ({ value: calibrate() }),
  sides: allAtOnce('crunch', (count, rounds: number) => Array<number>(count).fill(rounds), [
    weir,
    piscina,
    oneThread,
  ]),
  targets: [
    { versus: piscina.name, atLeast: 0.95 },
    { versus: oneThread.name, atLeast: 1.8 },
  ],
  check,
};

const compressing: Workload<string[]> = {
  name: "threads, gzip and hash prettier's files",
  operations: 100,
  warmUps: 1,
  turns: 7,
  fixture: () => ({ value: filesOfPrettier() }),
  sides: allAtOnce(
    'compressAndHash',
    (count, files: string[]) => Array.from({ length: count }, (_, i) => files[i % files.length]),
    [weir, piscina, tinypool],
  ),
  targets: [{ versus: piscina.name, atLeast: 0.95 }],
  check,
};

export const threads: Group = {
  name: 'threads',
  title: 'Threads',
  workloads: [
    {
      name: 'threads, tiny tasks',
      operations: 20_000,
      turns: 7,
      sides: [
        ...allAtOnce('add', pairs, [weir, poolifier, ...[piscina, tinypool].map(withFewerTasks)]),
        floor,
      ],
      targets: [{ versus: poolifier.name, atLeast: 2 }],
      check,
    },
    {
      name: 'threads, tiny tasks with runTimeout and a listener',
      operations: 10_000,
      turns: 7,
      sides: allAtOnce('add', pairs, [weirWith('Weir', THREADS, true), poolifier]),
      targets: [{ versus: poolifier.name, atLeast: 1.5 }],
      check,
    },
    {
      name: 'threads, tasks with a 4 kB argument',
      operations: 2_000,
      turns: 7,
      sides: allAtOnce('addBytes', byteArrays(4096), [weir, poolifier, piscina]),
      targets: [{ versus: poolifier.name, atLeast: 1 }],
      check,
    },
    crunching,
    compressing,
  ],
};
