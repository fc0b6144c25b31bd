import { expect } from 'vitest';
import { defer, flush } from '../../../test/support/index.js';
import { Backlog } from '../src/engine/backlog.js';
import { AGING_INTERVAL, toJob } from '../src/engine/job.js';
import { range, test } from './support.js';

const job = (url, priority = 0) => toJob({ line: 1, url, priority });

function gatedBacklog(dir, places, placesPerHost) {
  const gate = defer();
  const started = [];
  const backlog = new Backlog({
    places,
    placesPerHost,
    spillFolder: dir,
    signal: new AbortController().signal,
    work: async ({ url }) => (started.push(url), await gate.promise, false),
    onError: (error) => expect.unreachable(error),
  });
  return { backlog, started, finish: () => (gate.resolve(), backlog.close()) };
}

test('a host keeps only its share in memory, and the rest come back in order', async ({ dir }) => {
  const { backlog, started, finish } = gatedBacklog(dir, 10, 2);
  const urls = range(500, (index) => `http://${'ab'[index % 2]}/é${index}`);
  for (const url of [...urls, 'http://c/']) await backlog.add(job(url));
  expect(started).toEqual([...urls.slice(0, 4), 'http://c/']);
  await finish();
  for (const host of ['//a', '//b']) {
    const ofHost = (url) => url.includes(host);
    expect(started.filter(ofHost)).toEqual(urls.filter(ofHost));
  }
});

test('reading waits while every place is taken', async ({ dir }) => {
  const { backlog, started, finish } = gatedBacklog(dir, 3, 2);
  for (const host of 'abc') await backlog.add(job(`http://${host}/`));
  const adding = backlog.add(job('http://d/'));
  await flush();
  expect(started).toHaveLength(3);
  await Promise.all([finish(), adding]);
  expect(started).toHaveLength(4);
});

test('priority and aging hold among jobs on disk', async ({ dir }) => {
  const { backlog, started, finish } = gatedBacklog(dir, 10, 1);
  const aged = job('http://a/old-low', -1);
  aged.rank += 45_000 / AGING_INTERVAL;
  const jobs = [job('http://a/first'), aged, job('http://a/normal'), job('http://a/high', 1)];
  for (const each of jobs) await backlog.add(each);
  await finish();
  expect(started.map((url) => url.slice(9))).toEqual(['first', 'high', 'old-low', 'normal']);
});
