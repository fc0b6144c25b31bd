import { expect, test } from 'vitest';
import { summarize } from '../src/harness/summarize.js';
import { drawChart } from '../src/report/chart.js';
import { ratioRows, resultText } from '../src/report/tables.js';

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

test('bars are in proportion, and names stay text', () => {
  const svg = drawChart('T', [result({ Weir: [100], slow: [400] })]);
  const [short, long] = [...svg.matchAll(/width="(\d+)" height="15"/g)].map((match) => match[1]);
  expect(long / short).toBe(4);
  expect(svg).toContain('a &#60; b');
});
