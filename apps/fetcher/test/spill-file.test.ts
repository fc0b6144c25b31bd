import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { SpillFile } from '../src/engine/spill-file.js';
import { test } from './support.js';

test('a queue on disk that never empties does not grow its file', ({ dir }) => {
  const spill = new SpillFile(join(dir, 'spill'));
  const item = (index) => `${index}`.padEnd(index % 200, '.');
  let queue;
  for (let index = 0; index < 2000; index++) {
    queue = spill.push(queue, item(index));
    if (index < 10) continue;
    expect(queue.first).toBe(item(index - 10));
    spill.shift(queue);
  }
  spill.close();
  expect(statSync(join(dir, 'spill')).size).toBeLessThan(8000);
});
