import { batches } from '@weir/pool';
import { expect, test } from 'vitest';
import { boom, countingSource, failsAfterThree } from './helpers.js';

test.each(['sync', 'async'])(
  'items are grouped, and a break closes the source (%s)',
  async (kind) => {
    const all = [];
    for await (const batch of batches(countingSource(5, kind).items, 2)) all.push(batch);
    expect(all).toEqual([[0, 1], [2, 3], [4]]);
    const source = countingSource(9, kind);
    for await (const batch of batches(source.items, 2)) if (batch.length === 2) break;
    expect(source).toMatchObject({ pulled: 2, closed: true });
  },
);

test('a source that throws loses no item of a batch', async () => {
  const seen = [];
  const read = async () => {
    for await (const batch of batches(failsAfterThree(), 2)) seen.push(batch);
  };
  await expect(read()).rejects.toBe(boom);
  expect(seen).toEqual([[0, 1], [2]]);
});
