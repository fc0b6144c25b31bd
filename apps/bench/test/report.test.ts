import { expect, test } from 'vitest';
import { summarize } from '../src/harness/summarize.js';
import { figureRow, ratioRows, resultText } from '../src/report/tables.js';

function result(costs, targets = []) {
  const sides = Object.keys(costs).map((name, index) => ({ name, role: index ? 'peer' : 'weir' }));
  return summarize({ name: 'a < b', sides, targets }, new Map(Object.entries(costs)));
}

test('targets are judged on medians, and a near miss does not print as the target', () => {
  const targets = [
    { versus: 'slow', atLeast: 2 },
    { versus: 'close', atLeast: 1 },
    { versus: 'slow', atMost: 0.5 },
    { versus: 'close', atMost: 1 },
  ];
  const judged = result({ Weir: [9000, 1000, 900], slow: [1000, 3000], close: [999] }, targets);
  expect(ratioRows(judged).map((row) => row.slice(1).join('; '))).toEqual([
    '2.00× as fast as slow; at least 2×; met',
    '0.99× as fast as close; at least 1×; MISSED',
    '0.50× the cost of slow; at most 0.5×; met',
    '1.01× the cost of close; at most 1×; MISSED',
  ]);
});

test('a loss is shown even where no target names that peer', () => {
  const lines = resultText(result({ Weir: [100], slow: [200], fast: [50] })).split('\n');
  expect(lines.filter((line) => line.includes('beats Weir'))).toEqual([
    expect.stringMatching(/fast +50 ns .* 0\.50×/),
  ]);
});

test("the page's row has every peer, and no target", () => {
  const measured = result({ Weir: [100], slow: [400], fast: [50] }, [
    { versus: 'slow', atLeast: 2 },
  ]);
  expect(figureRow(measured)).toEqual(['a < b', '100 ns', 'slow: 4.00×; fast: 0.50×']);
});
