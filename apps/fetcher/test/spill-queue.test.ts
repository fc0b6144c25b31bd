import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { SpillQueue } from '../src/engine/spill-queue.js';
import { test } from './support.js';

test('a queue on disk keeps its order, and does not grow if it never empties', ({ dir }) => {
  const queue = new SpillQueue(dir);
  for (let index = 0; index < 5000; index++) {
    queue.push(index);
    if (index >= 500) expect(queue.shift()).toBe(index - 500);
  }
  expect(readdirSync(dir)).toHaveLength(3);
});
