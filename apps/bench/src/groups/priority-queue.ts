import type { Group, Workload } from '../harness/workload.js';
import {
  type Job,
  type JobQueue,
  MANY_LEVELS,
  poppedInOrder,
  pushThenPop,
  weirQueue,
} from '../loads/jobs.js';

const tinyqueue = (compare: (a: Job, b: Job) => number) => async (): Promise<JobQueue> => {
  const { default: TinyQueue } = await import('tinyqueue');
  return new TinyQueue<Job>([], compare);
};

async function flatqueue(): Promise<JobQueue> {
  const { default: FlatQueue } = await import('flatqueue');
  const queue = new FlatQueue<Job>();
  return { push: (job) => queue.push(job, 0 - job.priority), pop: () => queue.pop() };
}

function workload(name: string, levels: number): Workload {
  const stable = tinyqueue((a, b) => b.priority - a.priority || a.id - b.id);
  const unstable = tinyqueue((a, b) => b.priority - a.priority);
  return {
    name,
    operations: 200_000,
    sides: [
      { name: 'Weir', role: 'weir', setup: pushThenPop(levels, weirQueue) },
      { name: 'tinyqueue', role: 'peer', setup: pushThenPop(levels, stable) },
      { name: 'tinyqueue, not stable', role: 'peer', setup: pushThenPop(levels, unstable) },
      { name: 'flatqueue', role: 'peer', setup: pushThenPop(levels, flatqueue) },
    ],
    targets: [{ versus: 'tinyqueue', atLeast: 1 }],
    check: poppedInOrder,
  };
}

export const priorityQueue: Group = {
  name: 'priority-queue',
  title: 'Priority queue',
  workloads: [
    workload('push then pop, four levels', 4),
    workload('push then pop, random priorities', MANY_LEVELS),
  ],
};
