import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { updatePage } from '../src/report/page.js';

const blank = ['hardware', 'figures', 'results']
  .map((block) => `About ${block}\n<!-- bench:${block} -->\n<!-- /bench:${block} -->`)
  .join('\n');

function write(page, names, figure, node = '20.1.0', hardware = 'one') {
  const entries = names.map((name) => ({
    name,
    title: name,
    markdown: `${name} took ${figure}`,
    figures: [[`${name} load`, figure, 'peer: 2×']],
  }));
  return updatePage(page, entries, ['x load', 'y load'], { node, hardware });
}

test('a run rewrites only its own sections, and says which machine gave which', () => {
  const page = write(write(blank, ['x', 'y'], 'old'), ['x'], 'new', '20.2.0', 'two');
  expect(page.match(/^(About|- |. took|\| . load).*/gm)).toEqual([
    'About hardware',
    '- Node 20.1.0 on one: y',
    '- Node 20.2.0 on two: x',
    'About figures',
    '| x load | new | peer: 2× |',
    '| y load | old | peer: 2× |',
    'About results',
    'x took new',
    'y took old',
  ]);
  expect(write(page, ['x'], 'new', '20.2.0', 'two')).toBe(page);
});

test('the real page has the markers, and a page without them is refused', () => {
  const page = readFileSync(new URL('../../../docs/performance.md', import.meta.url), 'utf8');
  expect(write(write(page, ['x'], 'new'), ['x'], 'new', '24.0.0')).toContain('x took new');
  expect(() => write('# Empty', ['x'], 'new')).toThrow('<!-- bench:figures -->');
});
