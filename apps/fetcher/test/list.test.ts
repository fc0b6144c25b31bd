import { expect, test } from 'vitest';
import { seededRandom } from '../../../test/support/index.js';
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
  ['http://a/x.pdf,Alpha', /one URL or several cells/],
  ['http://a/x,http://a/y', /one URL or several cells/],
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
  ['url,priority\nhttp://a/x?ids=1,2', { problem: expect.stringContaining('found: 2') }],
  ['url,priority\nhttp://a/x,1', { problem: expect.stringContaining('found: 1') }],
  ['url,name\nhttp://a/x;Alpha', { problem: expect.stringContaining('not separated as') }],
  ['url,name\nhttp://a/x http://b/,Two', { problem: expect.stringContaining('two URLs') }],
  ['url,priority\nhttp://a/x,y,"HIGH"', { url: 'http://a/x,y', priority: 1 }],
  ['url,priority\nhttp://a/x,y,', { url: 'http://a/x,y', priority: 0 }],
  ['Priority;Note;Link\nlow;"a;""b""";http://a/x,y', { url: 'http://a/x,y', priority: -1 }],
  ['Website,Priority\nhttp://a/x,high', { url: 'http://a/x', priority: 1 }],
  ['name\turl\n\thttp://a/', { url: 'http://a/', priority: 0 }],
  ['url,note\nhttp://a/x,y,z', { problem: expect.stringContaining('more cells') }],
])('a header tells where the columns are: %j', async (text, expected) => {
  expect(await read(text)).toEqual([{ line: 2, ...expected }]);
});

const urlsIn = async (text) => (await read(text)).map(({ url, problem }) => url ?? problem);

test.each([
  'thumbnail_url,url\nhttp://a/thumb,http://a/x',
  'caption,url\n# a comment\n#1 seller,http://a/x',
  '#,name,url\n#1,Alpha,http://a/x',
  'sep=|\nurl|name\nhttp://a/x|Alpha',
  'sep=;\nhttp://a/x;Alpha',
  'url,No.,name\nhttp://a/x,1,Alpha',
  ',url\n0,http://a/x',
  '#,name,url\n1,Alpha,http://a/x',
  '# url,name\nhttp://a/x,Alpha',
  'link_id,url\n7,http://a/x',
  'link,Datei\nclick here,http://a/x',
  'Datei;Größe\nhttp://a/x;1,5',
  'Download links,,\n,,\nname,size,url\nAlpha,1,http://a/x',
  'Download links,,\nhttp://a/x,Alpha,1',
  'Download URL,Source\nhttp://a/x,http://a/about',
  'note,url\n"see\nhttp://a/other\n",http://a/x',
  'name,url\n5" disk,http://a/x',
  'Alpha,http://a/x',
  '# mirrors, http://a/old\nhttp://a/x',
  'URL priority\nhttp://a/x high',
])('finds the one URL of %j', async (text) => {
  expect(await urlsIn(text)).toEqual(['http://a/x']);
});

test.each([
  ['image_url,video_url\nhttp://a/i,\nhttp://a/j,http://a/v', /"image_url" and "video_url"/],
  ['thumbnail_url,file\nhttp://a/t,http://a/x', /"thumbnail_url" and "file"/],
  ['url,url\nhttp://a/x,http://a/y', /"url" and "url"/],
  ['1,http://a/x,http://a/y', /column 2 and column 3/],
  ['thumbnail_url,url\nhttp://a/t,a/x', /URLs in "thumbnail_url", but none in "url"/],
  ['name,url\nA,http://a/w\n"5 inch,http://a/x\n"B",http://a/y', /Line 3 .* opens a quote/],
  ['PK\x03\x04\x14\0\n\n\n', /not text, but a spreadsheet/],
  ['url\nexample.com/a\nexample.com/b', /no http or https URL. Line 2 is: example.com\/a$/],
])('refuses to guess at %j', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test.each(['http://a/x\n', 'name,url\nAlpha,http://a/x\n', 'Name;Datei\nAlpha;http://a/x\n'])(
  'a row is read before the next has come: %j',
  async (text) => {
    async function* pipe() {
      yield Buffer.from(text);
      await new Promise(() => {});
    }
    expect((await readList(pipe()).next()).value).toMatchObject({ url: 'http://a/x' });
  },
);

const PATHS = [
  'x',
  'a.pdf',
  'q?ids=1,2',
  'm;v=1',
  'p|q',
  'two words',
  "it's",
  'é',
  'x,high',
  'f#1',
];
const NOTES = ['', 'Alpha', '#1 seller', 'a, b; c|d', '5" disk', 'one\ntwo', 'url', '1,5', 'x\ty'];
const LEVELS = { '': 0, low: -1, Normal: 0, HIGH: 1, critical: 2 };

/** A table as some program might write it, and the entries that it holds. */
function randomTable(random) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const maybe = (item, chance = 0.3) => (random() < chance ? [item] : []);
  const delimiter = pick([',', ';', '\t', '|']);
  const [quoteAll, padding] = [random() < 0.3, delimiter === '\t' ? '' : pick(['', '', ' '])];
  const quote = (cell) =>
    quoteAll || /["\n]/.test(cell) || cell.includes(delimiter) || cell.includes('two words')
      ? `"${cell.replaceAll('"', '""')}"`
      : cell;
  const write = (cells) => cells.map(quote).join(delimiter + padding);

  const title = pick(['url', 'URL', 'Link', 'download_url', 'fileUrl', 'Adresse']);
  const columns = [
    [title, ({ url }) => url],
    [pick(['name', 'caption', 'No.', 'link_id', '#', 'Size\n(kB)']), () => pick(NOTES)],
    ...maybe(['Priority', ({ word }) => word]),
    ...maybe(['note', () => pick([...NOTES, 'see\nalso http://other/'])]),
    ...maybe(['thumbnail_url', () => 'http://a/thumb'], /^(url|link)$/i.test(title) ? 0.4 : 0),
  ]
    .map((column) => [random(), column])
    .sort(([a], [b]) => a - b)
    .map(([, column]) => column);
  columns.unshift(...maybe(['', () => '0'], 0.2));
  const empty = columns.map(() => '');

  const rows = [
    ...maybe(`sep=${delimiter}`),
    ...maybe(write(['Download links', ...empty.slice(1)])),
    ...maybe('# exported today'),
    write(columns.map(([name]) => name)),
  ];
  const entries = [];
  for (let count = pick([1, 2, 8]); count > 0; count--) {
    rows.push(...maybe(pick(['', write(empty), '# a comment']), 0.1));
    const word = columns.some(([name]) => name === 'Priority') ? pick(Object.keys(LEVELS)) : '';
    const url = `http://a/${count}/${pick(PATHS)}`;
    entries.push({ line: rows.join('\n').split('\n').length + 1, url, priority: LEVELS[word] });
    rows.push(write(columns.map(([, cell]) => cell({ url, word }))));
  }
  const text = (rows.join('\n') + pick(['', '\n'])).replaceAll('\n', pick(['\n', '\r\n', '\r']));
  return { text, entries, bytes: pick([text, `\uFEFF${text}`, utf16(`\uFEFF${text}`)]) };
}

test('the URLs of a table in any dialect are read back', async () => {
  for (let seed = 1; seed <= Number(process.env.TABLES ?? 500); seed++) {
    const { text, bytes, entries } = randomTable(seededRandom(seed));
    const found = await read(bytes, 50).catch((error) => error.message);
    expect(found, `seed ${seed}: ${JSON.stringify(text)}`).toEqual(entries);
  }
});
