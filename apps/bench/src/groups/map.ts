import { equal } from 'node:assert/strict';
import type { Group, Side } from '../harness/workload.js';
import { allRan, checkLimit, CONCURRENCY, type Task, task } from '../loads/calls.js';

type Mapper = (items: number[], fn: Task) => Promise<number[]>;

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

function side(name: string, role: Side['role'], make: () => Mapper | Promise<Mapper>): Side {
  return {
    name,
    role,
    async setup({ operations }) {
      const mapper = await make();
      const items = range(operations);
      return {
        run: () => mapper(items, task),
        teardown: () => checkLimit((fn) => mapper(range(50 * CONCURRENCY), fn)),
      };
    },
  };
}

/** Loops that share one index. */
const bareMap: Mapper = async (items, fn) => {
  const results = new Array<number>(items.length);
  let next = 0;
  async function loop(): Promise<void> {
    for (let index; (index = next++) < items.length;) results[index] = await fn();
  }
  await Promise.all(range(CONCURRENCY).map(loop));
  return results;
};

export const map: Group = {
  name: 'map',
  title: 'Map',
  workloads: [
    {
      name: 'map, 200,000 items',
      operations: 200_000,
      sides: [
        side('Weir', 'weir', async () => {
          const weir = await import('@weir/pool');
          return (items, fn) => weir.map(items, fn, { concurrency: CONCURRENCY });
        }),
        side('p-map', 'peer', async () => {
          const { default: pMap } = await import('p-map');
          return (items, fn) => pMap(items, fn, { concurrency: CONCURRENCY });
        }),
        side('no library', 'floor', () => bareMap),
      ],
      targets: [{ versus: 'p-map', atLeast: 1 }],
      check(results, operations) {
        equal((results as unknown[]).length, operations);
        allRan(results, operations);
      },
    },
  ],
};
