import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { CLI, echoPath, range, test } from './support.js';

test.for([
  ['missing.txt --out out', /Cannot read the list .*missing\.txt/],
  ['. --out out', /it is a directory/],
  ['urls.txt --out urls.txt', /Cannot write to/],
  ['urls.txt', /Missing --out/],
  ['urls.txt --out out --concurrency 0', /--concurrency must be .* got "0"/],
  ['urls.txt --out out --retries -1', /'--retries' needs a value that does not start with a dash/],
  ['urls.txt --out out --port 8080', /--port is for --dashboard/],
  ['urls.txt --out out --dashboard --port 70000', /Cannot serve the dashboard: .*70000/],
  ['--resume', /Missing the list/],
  ['urls.txt --out out --header secret', /--header must look like 'Name: value', on one line\n/],
  ['urls.txt --out out --header Range:bytes=1-', /--header cannot set Range/],
  ['urls.txt --out out --proxy ftp://a', /--proxy must be like/],
  ['urls.txt --out out --max-size big', /--max-size must be like .* got "big"/],
  ['urls.txt --out out --fast', /Unknown option '--fast'/],
])('misuse exits with 2, and writes nothing: %s', async ([args, message], { cli, dir }) => {
  writeFileSync(join(dir, 'urls.txt'), '');
  const { code, stderr } = await cli(args.split(' '));
  expect(stderr).toMatch(message);
  expect(code).toBe(2);
  expect(readdirSync(dir)).toEqual(['urls.txt']);
});

test.concurrent('a list that is refused, or empty, gets one message', async ({ fetchAll, dir }) => {
  const refused = await fetchAll(['PK\x03\x04', 'junk', 'junk']);
  expect(refused.stderr).toMatch(/^weir-fetch: The list is not text, but a spreadsheet.*\n$/);
  expect([refused.code, readdirSync(dir)]).toEqual([2, ['urls.txt']]);
  expect(await fetchAll(['url,name'])).toMatchObject({ code: 0, stderr: 'The list has no URL.\n' });
});

test.concurrent('a second run loses nothing of the first', async ({ serve, fetchAll, dir }) => {
  let version = 'one';
  const { url } = await serve((_, response) => response.end(version));
  const first = await fetchAll([url, url]);
  expect([first.results.length, first.files.length]).toEqual([2, 1]);
  const firstLines = readFileSync(join(dir, 'out/results.jsonl'), 'utf8');
  version = 'two';
  const second = await fetchAll([url]);
  expect(second.results.map(second.read)).toEqual(['two']);
  expect(first.results.map(first.read)).toEqual(['one', 'one']);
  expect(readFileSync(join(dir, 'out/results.1.jsonl'), 'utf8')).toBe(firstLines);
});

test.concurrent.for([
  ['this command', `node ${CLI}`, 'typed/out'],
  ['some other script', 'node other.js', 'out'],
])('INIT_CWD counts only if npm ran %s', async ([, script, expected], { cli, dir }) => {
  mkdirSync(join(dir, 'typed'));
  const env = { INIT_CWD: join(dir, 'typed'), npm_lifecycle_script: script };
  const run = cli(['-', '--out', 'out'], { env });
  run.child.stdin.end();
  expect((await run).code).toBe(0);
  expect(existsSync(join(dir, expected, 'results.jsonl'))).toBe(true);
});

test.concurrent.skipIf(process.platform === 'win32')(
  'a disk that fills leaves no part of a file or of a line',
  async ({ serve, fetchAll }) => {
    const { url } = await serve((request, response) =>
      request.url === '/big' ? response.end('x'.repeat(100_000)) : echoPath(request, response),
    );
    const urls = [`${url}/big`, ...range(50, (index) => `${url}/${index}`)];
    const prefix = ['sh', '-c', 'ulimit -f 4 && exec "$@"', 'sh'];
    const { code, stderr, results, files } = await fetchAll(urls, ['--per-host', '1'], { prefix });
    expect(code).toBe(1);
    expect(results[0]).toMatchObject({ attempts: 1, error: expect.stringContaining('EFBIG') });
    expect(files.filter((name) => name.startsWith('big'))).toEqual([]);
    expect(stderr).toMatch(/Cannot write .*results\.jsonl: EFBIG/);
  },
);
