import { expect, test } from 'vitest';
import { readList } from '../src/list/list.js';

async function read(content, chunkSize = Infinity) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkSize) yield bytes.subarray(at, at + chunkSize);
  }
  const items = [];
  for await (const item of readList(chunks())) items.push(item);
  return items;
}

test.each([
  ['http://a/x', 'http://a/x', 0],
  ['  HTTP://A/X \t HIGH  ', 'HTTP://A/X', 1],
  ['http://a/x,low', 'http://a/x', -1],
  ['http://a/x;Critical;;', 'http://a/x', 2],
  ['http://a/x , high', 'http://a/x', 1],
  ['http://a/x,', 'http://a/x', 0],
  ['http://a/x,"high"', 'http://a/x', 1],
  ['"http://a/x","high"', 'http://a/x', 1],
  ['"http://a/x",""', 'http://a/x', 0],
  ["'http://a/it's' low", "http://a/it's", -1],
  ['“http://a/x” high', 'http://a/x', 1],
  ['"http://a/x,high"', 'http://a/x,high', 0],
  ['"http://a/two words"', 'http://a/two words', 0],
  ['http://a/x?ids=1,2;v=3', 'http://a/x?ids=1,2;v=3', 0],
  ['http://a/x?ids=1,2;v=3,high', 'http://a/x?ids=1,2;v=3', 1],
  ['http://a/x,high low', 'http://a/x,high', -1],
  ['http://a/x#part high # why', 'http://a/x#part', 1],
])('reads %s', async (text, url, priority) => {
  expect(await read(text)).toEqual([{ line: 1, url, priority }]);
});

const TEXT = 'URL;Priority\r\n\r\n# note\r\n;;\r\nhttp://a/é;high\rhttp://b/\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', TEXT],
  ['UTF-8 with a BOM', `\uFEFF${TEXT}`],
  ['UTF-16LE', utf16(TEXT)],
  ['UTF-16LE with a BOM', utf16(`\uFEFF${TEXT}`)],
  ['UTF-16BE', utf16(TEXT).swap16()],
  ['UTF-16BE with a BOM', utf16(`\uFEFF${TEXT}`).swap16()],
])('reads %s, however it is split into chunks', async (_, content) => {
  for (const chunkSize of [1, 3, Infinity]) {
    expect(await read(content, chunkSize)).toEqual([
      { line: 5, url: 'http://a/é', priority: 1 },
      { line: 6, url: 'http://b/', priority: 0 },
    ]);
  }
});

test.each([
  ['a.test/url', /not an http/],
  ['nonsense', /not an http/],
  ['file:///x', /not an http/],
  ['http://', /not an http/],
  ['http://a/x urgent', /found: urgent/],
  ['http://a/x constructor', /found: constructor/],
  ['http://a/\x1b[2J', /control character/],
  ['http://a/caf\xe9', /UTF-8/],
  [`http://a/${'x'.repeat(200_000)}`, /longer than/],
])('a bad line is reported by number, and the next is read (%#)', async (text, problem) => {
  expect(await read(Buffer.from(`\n${text}\nhttp://b/`, 'latin1'), 4096)).toEqual([
    { line: 2, problem: expect.stringMatching(problem) },
    { line: 3, url: 'http://b/', priority: 0 },
  ]);
});

test('a header after the first URL is a bad line', async () => {
  expect((await read('http://a/\nurl,priority'))[1]).toMatchObject({ line: 2 });
});

test.each([
  ['url,priority\nhttp://a/x,urgent', { problem: expect.stringContaining('found: urgent') }],
  ['url,priority\nhttp://a/x?ids=1,2', { url: 'http://a/x?ids=1,2', priority: 0 }],
  ['url,priority\nhttp://a/x,y,"HIGH"', { url: 'http://a/x,y', priority: 1 }],
  ['url,priority\nhttp://a/x,y,', { url: 'http://a/x,y', priority: 0 }],
  ['Priority;Note;Link\nlow;"a;""b""";http://a/x,y', { url: 'http://a/x,y', priority: -1 }],
  ['Website,Priority\nhttp://a/x,high', { url: 'http://a/x', priority: 1 }],
  ['name\turl\n\thttp://a/', { url: 'http://a/', priority: 0 }],
  ['url,note\nhttp://a/x,y,z', { problem: expect.stringContaining('more cells') }],
])('a header tells where the columns are: %j', async (text, expected) => {
  expect(await read(text)).toEqual([{ line: 2, ...expected }]);
});
