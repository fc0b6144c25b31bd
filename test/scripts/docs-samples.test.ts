import { expect, test } from 'vitest';
import { findSamples } from '../../scripts/docs/samples.js';

const fence = (language, ...lines) => ['```' + language, ...lines, '```', ''].join('\n');
const whichRun = (page) => findSamples(page).map(({ file, runs }) => [file, runs]);

test('TypeScript and JavaScript fences are samples, and others are not', () => {
  const page = fence('ts', 'a();') + fence('sh', 'ls') + fence('js', 'b();') + fence('json', '1');
  expect(findSamples(page)).toEqual([
    { file: 'line-1.ts', line: 1, code: 'a();\n', runs: true },
    { file: 'line-7.js', line: 7, code: 'b();\n', runs: true },
  ]);
});

test('a sample inside a list item is found, without its indentation', () => {
  const page = '- item\n\n' + fence('ts', 'if (a)', '  b();').replace(/^(?=.)/gm, '  ');
  expect(findSamples(page)).toMatchObject([{ line: 3, code: 'if (a)\n  b();\n' }]);
});

test('a named file runs only through the sample that loads it', () => {
  const page = fence('ts', '// work.ts') + fence('ts', '// main.ts', "import './work.js';");
  expect(whichRun(page)).toEqual([
    ['work.ts', false],
    ['main.ts', true],
  ]);
});

test('a declaration stops its sample from running, and those that load it', () => {
  const page =
    fence('ts', '// db.ts', 'declare const url: string;') + fence('ts', "import './db.js';");
  expect(whichRun(page)).toEqual([
    ['db.ts', false],
    ['line-5.ts', false],
  ]);
});
