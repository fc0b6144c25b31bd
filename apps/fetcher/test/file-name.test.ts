import { expect, test } from 'vitest';
import { fileName } from '../src/output/file-name.js';

test.each([
  '/..%2f..%2fescape',
  '/%2e%2e',
  '/a%5c..%5cb',
  '/%00%0a%1b',
  '/%ff%',
  '/-rf',
  '/.hidden',
  '/CON.txt',
  `/${'é'.repeat(5000)}.${'x'.repeat(5000)}`,
])('a hostile path gives a short, plain name (%#)', (path) => {
  expect(fileName(`http://a${path}`, '0')).toMatch(/^[a-z\d][\w-]{0,59}-[\da-f]{24}(\.\w+)?$/i);
});

test('URLs that differ in any way differ in name, even where case is ignored', () => {
  const urls = ['a/x', 'a/X', 'a/x?1', 'a/x?2', 'a/x#1', 'a/x/', 'a/y/x', 'b/x', 'a:81/x'];
  const names = urls.map((url) => fileName(`http://${url}`, '0').toLowerCase());
  expect(new Set(names).size).toBe(urls.length);
});

test('the name keeps its stem and extension', () => {
  expect(fileName('http://a/b/data.tar.gz?v=1', '0')).toMatch(/^data-\w{24}\.tar\.gz$/);
});
