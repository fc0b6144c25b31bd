import { expect, test } from 'vitest';
import { groups } from '../src/groups/index.js';
import { groupSection, select } from '../src/harness/section.js';
import { allRan, checkLimit } from '../src/loads/calls.js';
import { poppedInOrder } from '../src/loads/jobs.js';
import { randomOrder } from '../src/loads/random.js';

const workloads = groups.flatMap((group) => group.workloads);
const names = (things) => things.map(({ name }) => name);

test('names are unique, and each target names a side', () => {
  expect(new Set(names(workloads)).size).toBe(workloads.length);
  for (const { sides, targets } of workloads) {
    expect(new Set(names(sides)).size).toBe(sides.length);
    for (const { versus } of targets) expect(names(sides).slice(1)).toContain(versus);
  }
});

// Those that need a server, or whose operations are few and slow, are left to the benchmark itself.
test.each(workloads.filter(({ fixture, operations }) => !fixture && operations >= 50_000))(
  'every side of $name passes its checks',
  async (workload) => {
    for (const side of workload.sides) {
      const trial = await side.setup({ operations: 200 });
      await trial.prepare?.();
      const result = await trial.run();
      workload.check(trial.finish ? await trial.finish(result) : result, 200);
      await trial.teardown?.();
    }
  },
);

test('the checks refuse lost work, a wrong order and a wrong limit', async () => {
  const [low, high] = [0, 1].map((id) => ({ id, priority: id }));
  expect(() => allRan([1, undefined, 1], 3)).toThrow('not 3');
  expect(() => poppedInOrder([low, high], 2)).toThrow('lower priority');
  expect(() => poppedInOrder([high, high], 2)).toThrow('never came out');
  await expect(checkLimit((task) => Promise.all([task(), task()]))).rejects.toThrow('ran 2 tasks');
});

test('a random order holds each place once', () => {
  const sorted = Array.from({ length: 100 }, (_, index) => index);
  expect(randomOrder(100)).not.toEqual(sorted);
  expect(randomOrder(100).sort((a, b) => a - b)).toEqual(sorted);
});

test('a filter is a whole section or a part of a name, and must match something', () => {
  const sections = Object.entries({ pool: ['pool.run', 'heap'], growth: ['Pool grows'] }).map(
    ([name, cases]) => groupSection({ name, workloads: cases.map((name) => ({ name })) }),
  );
  const chosen = (...filters) => [...select(sections, filters).values()];
  expect(chosen()).toEqual([['pool.run', 'heap'], ['Pool grows']]);
  expect(chosen('pool')).toEqual([['pool.run', 'heap']]);
  expect(chosen('pool.', 'POOL g')).toEqual([['pool.run'], ['Pool grows']]);
  expect(() => chosen('pool', 'nope')).toThrow('Nothing matches "nope"');
});
