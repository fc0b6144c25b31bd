// Workloads whose sides write what happens to them in a file, which is their fixture.
import { equal } from 'node:assert/strict';
import { appendFileSync } from 'node:fs';

const side = (name, run = (operations) => operations) => ({
  name,
  role: 'peer',
  async setup({ operations, fixture }) {
    const log = (event) => appendFileSync(fixture, `${name} ${event} ${process.pid}\n`);
    log('setup');
    return {
      run: () => (log('run'), run(operations)),
      teardown: async () => log('teardown'),
    };
  },
});

const toy = (name, sides, rest = {}) => ({
  name,
  operations: 1000,
  turns: 2,
  warmUps: 1,
  sides,
  targets: [],
  check: (result, operations) => equal(result.length ?? result, operations, 'work was skipped'),
  ...rest,
});

const kilobytes = (length) => Array.from({ length }, () => new Array(1000).fill(0.5));

export const toys = {
  honest: toy('honest', [side('a'), side('b')]),
  lazy: toy('lazy', [side('a'), side('b', (operations) => operations - 1)]),
  crashing: toy('crashing', [side('a', () => process.exit(3))]),
  heap: toy('heap', [side('a', kilobytes)], { unit: 'B' }),
};
