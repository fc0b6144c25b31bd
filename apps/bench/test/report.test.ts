import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { summarize } from '../src/harness/summarize.js';
import { drawChart } from '../src/report/chart.js';
import { updatePage } from '../src/report/page.js';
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

const blank = ['hardware', 'targets', 'results', 'other-nodes']
  .map((block) => `About ${block}\n<!-- bench:${block} -->\n<!-- /bench:${block} -->`)
  .join('\n');

function write(page, names, figure, node = '20.1.0', hardware = 'one') {
  const entries = names.map((name) => ({
    name,
    title: name,
    markdown: `${name} took ${figure}`,
    ratios: [[`${name} load`, figure, 'bound', 'met']],
  }));
  return updatePage(page, entries, ['x load', 'y load'], { node, hardware });
}

test('a run rewrites only its own sections, and says which machine gave which', () => {
  const page = write(write(blank, ['x', 'y'], 'old'), ['x'], 'new', '20.2.0', 'two');
  expect(page.match(/^(About|- |. took|\| . load).*/gm)).toEqual([
    'About hardware',
    '- Node 20.1.0 on one: y',
    '- Node 20.2.0 on two: x',
    'About targets',
    '| x load | new | bound | met |',
    '| y load | old | bound | met |',
    'About results',
    'x took new',
    'y took old',
    'About other-nodes',
  ]);
  expect(write(page, ['x'], 'new', '20.2.0', 'two')).toBe(page);
});

test('another major version of Node gets its own table and replaces nothing', () => {
  const page = write(write(blank, ['x'], 'old'), ['x'], 'new', '24.0.0');
  expect(page.match(/^(- |### Node|. took|\| . load).*/gm)).toEqual([
    '- Node 20.1.0 on one: x',
    '- Node 24.0.0 on one: x',
    '| x load | old | bound | met |',
    'x took old',
    '### Node 24',
    '| x load | new | bound | met |',
  ]);
});

test('the real page has the markers, and a page without them is refused', () => {
  const page = readFileSync(new URL('../../../docs/performance.md', import.meta.url), 'utf8');
  expect(write(write(page, ['x'], 'new'), ['x'], 'new', '24.0.0')).toContain('x took new');
  expect(() => write('# Empty', ['x'], 'new')).toThrow('<!-- bench:targets -->');
});
