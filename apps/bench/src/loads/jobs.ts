// What goes through a synchronous priority queue, and the proof that it came out in order.
import { equal, ok } from 'node:assert/strict';
import type { Side } from '../harness/workload.js';
import { randomIntegers } from './random.js';

/** Enough levels that few jobs share one. Whole levels are too far apart for aging to reorder. */
export const MANY_LEVELS = 1_000_000;

export interface Job {
  id: number;
  priority: number;
}

export interface JobQueue {
  push(job: Job): unknown;
  pop(): Job | undefined;
}

export const makeJobs = (count: number, levels: number): Job[] =>
  randomIntegers(count, levels).map((priority, id) => ({ id, priority }));

export async function weirQueue(): Promise<JobQueue> {
  const { PriorityQueue } = await import('@weir/priority-queue');
  const queue = new PriorityQueue<Job>();
  return { push: (job) => queue.push(job, job.priority), pop: () => queue.pop() };
}

export function pushThenPop(levels: number, make: () => Promise<JobQueue>): Side['setup'] {
  return async ({ operations }) => {
    const queue = await make();
    const jobs = makeJobs(operations, levels);
    return {
      run() {
        for (const job of jobs) queue.push(job);
        return jobs.map(() => queue.pop());
      },
    };
  };
}

export function poppedInOrder(result: unknown, operations: number): void {
  const seen = new Uint8Array(operations);
  let previous = Infinity;
  for (const { id, priority } of result as Job[]) {
    ok(priority <= previous, 'A job came out after one of a lower priority');
    previous = priority;
    seen[id] = 1;
  }
  equal(seen.indexOf(0), -1, 'A job never came out');
}
