import { once } from 'node:events';
import { ServerResponse } from 'node:http';
import { setImmediate as turn } from 'node:timers/promises';
import { afterEach, expect, vi } from 'vitest';
import { Dashboard } from '../../src/dashboard/dashboard.js';
import { Monitor } from '../../src/dashboard/monitor.js';
import { Fetcher } from '../../src/engine/fetcher.js';
import { test } from '../support.js';
import { ask } from './support.js';

afterEach(() => void vi.useRealTimers());

/** It is never run, so it makes no request. */
function idleFetcher(scratch) {
  const settings = { concurrency: 4, perHost: 2, rate: Infinity, patience: 1 };
  return new Fetcher(settings, { scratch });
}

test('a snapshot stays small over many hosts, failures and hours', async ({ dir }) => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const fetcher = idleFetcher(dir);
  const monitor = new Monitor(fetcher, new Map());
  for (let index = 0; index < 1000; index++) {
    const key = `http://host-${index}.test`;
    await fetcher.pool.run(() => {}, { key });
    if (index === 990) fetcher.hosts.get(key).breaker.isolate();
  }
  for (let index = 0; index < 10_000; index++) {
    const url = `http://host-${index}.test`;
    fetcher.emit('retry', { url, error: 'refused' });
    monitor.mark('pressed');
    vi.advanceTimersByTime(500);
    monitor.history.tick();
  }
  const snapshot = monitor.snapshot(false);
  expect(JSON.stringify(snapshot).length).toBeLessThan(30_000);
  expect(snapshot.hosts[0]).toMatchObject({ origin: 'http://host-990.test', breaker: 'open' });
  expect(snapshot.breakers).toEqual({ closed: 999, 'half-open': 0, open: 1 });
  expect(snapshot.hosts.length + snapshot.hostsLeftOut).toBe(1000);
  expect(snapshot.failures[0].url).toBe('http://host-9999.test');
});

test('the charts give the rates and latencies of the last two seconds', async ({ dir }) => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const fetcher = idleFetcher(dir);
  const { history } = new Monitor(fetcher, new Map());
  for (const duration of [50, 50, 50, 350]) {
    await fetcher.pool.run(async () => vi.advanceTimersByTime(duration));
    fetcher.counts.succeeded++;
  }
  fetcher.counts.retries++;
  history.tick();
  expect(history.points).toMatchObject([{ at: 0.5, fetched: 8, errors: 2, p50: 50, p95: 350 }]);
  for (let tick = 0; tick < 4; tick++) {
    vi.advanceTimersByTime(500);
    history.tick();
  }
  expect(history.points.at(-1)).toMatchObject({ at: 2.5, fetched: 0, errors: 0, p50: null });
});

test('nothing piles up for a stalled tab, and a closed one is forgotten', async ({ dir }) => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const write = vi.spyOn(ServerResponse.prototype, 'write');
  const fetcher = idleFetcher(dir);
  const dashboard = await Dashboard.open(0, new URL('../../dist/page/', import.meta.url));
  dashboard.watch(fetcher);
  for (let index = 0; index < 20; index++) {
    fetcher.emit('retry', { url: `http://host-${index}.test`, error: 'x'.repeat(1000) });
  }
  const closed = await ask(`${dashboard.url}events`);
  await ask(`${dashboard.url}events`);
  const [toClosed, toStalled] = write.mock.contexts;
  closed.destroy();
  await once(toClosed, 'close');

  // Several times what the sockets' own buffers can take.
  for (let tick = 0; tick < 1000; tick++) {
    vi.advanceTimersByTime(500);
    await turn();
  }
  expect(toStalled.writableNeedDrain).toBe(true);
  expect(toStalled.writableLength).toBeLessThan(150_000);
  expect(write.mock.contexts.filter((response) => response === toClosed)).toHaveLength(1);
  await dashboard.close();
});
