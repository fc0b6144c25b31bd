// The ways of calling a limiter, and the proof that every call ran.
import { equal } from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import type { Side } from '../harness/workload.js';

export const CONCURRENCY = 10;
const CALLERS = 100;

export type Task = () => Promise<number>;
/** Runs a task through the library. `index` counts the calls. */
export type Call = (task: Task, index: number) => Promise<unknown>;
export type Load = (call: Call, operations: number) => Promise<unknown[]>;

// eslint-disable-next-line @typescript-eslint/require-await -- the cheapest async task there is
export const task: Task = async () => 1;

export function callAll(call: Call, operations: number): Promise<unknown>[] {
  const promises = [];
  for (let index = 0; index < operations; index++) promises.push(call(task, index));
  return promises;
}

async function oneByOne(call: Call, operations: number): Promise<number> {
  let sum = 0;
  for (let index = 0; index < operations; index++) sum += (await call(task, index)) as number;
  return sum;
}

export const burst: Load = (call, operations) => Promise.all(callAll(call, operations));

export const steady: Load = (call, operations) =>
  Promise.all(Array.from({ length: CALLERS }, () => oneByOne(call, operations / CALLERS)));

export const serial: Load = async (call, operations) => [await oneByOne(call, operations)];

/** Each task gives 1, so the results add up to the number of tasks that ran. */
export function allRan(results: unknown, operations: number): void {
  const sum = (results as number[]).reduce((total, result) => total + result, 0);
  equal(sum, operations, `The results add up to ${sum}, not ${operations}`);
}

/** Throws unless `runMany` runs exactly `CONCURRENCY` copies of a slow task at a time. */
export async function checkLimit(runMany: (task: Task) => Promise<unknown>): Promise<void> {
  let running = 0;
  let peak = 0;
  await runMany(async () => {
    peak = Math.max(peak, ++running);
    await setImmediate();
    running--;
    return 1;
  });
  equal(peak, CONCURRENCY, `It ran ${peak} tasks at a time, not ${CONCURRENCY}`);
}

/** A library, and how a task is passed to it. */
export interface Caller extends Omit<Side, 'setup'> {
  make(): Promise<Call>;
}

export const floor: Caller = {
  name: 'no library',
  role: 'floor',
  make: () => Promise.resolve((fn) => fn()),
};

/** The sides that put `load` on each caller. */
export function under(load: Load, callers: Caller[]): Side[] {
  return callers.map((caller) => ({
    ...caller,
    async setup({ operations }) {
      const call = await caller.make();
      const runMany = (fn: Task): Promise<unknown> =>
        Promise.all(Array.from({ length: 50 * CONCURRENCY }, (_, index) => call(fn, index)));
      const hasLimit = load !== serial && caller.role !== 'floor';
      return {
        run: () => load(call, operations),
        // Last, because a second kind of task would change how the first is compiled.
        teardown: () => hasLimit && checkLimit(runMany),
      };
    },
  }));
}
