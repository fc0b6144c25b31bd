import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { QueueFullError } from '@weir/pool';
import { describe, expect, onTestFinished, test } from 'vitest';
import { runBatch } from '../src/recipes/model-batch/trial.js';
import { serve } from '../src/recipes/loopback.js';
import { createApp } from '../src/recipes/shedding/program.js';
import { createWebhooks } from '../src/recipes/webhooks/program.js';
import { runWebhooks } from '../src/recipes/webhooks/trial.js';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');

test.each(['model-batch', 'webhooks', 'shedding'])('the manual shows %s as it is run', (name) => {
  const program = read(`../src/recipes/${name}/program.ts`);
  expect(read('../../../docs/recipes.md')).toContain('```ts\n' + program + '```\n');
});

describe('a batch of model calls', () => {
  const rate = (burst, interval) => ({ limit: burst, burst, interval });
  const ample = rate(1_000_000, 1);
  const HOUR = 3_600_000;

  test('fits a quota that covers the true costs, but not the estimates', async () => {
    // These prompts cost about 1,200 tokens, and are estimated at 4,800.
    const quota = { requests: ample, tokens: rate(1600, HOUR) };
    const reading = await runBatch({ prompts: 20, quota, wordTime: 0 });
    expect(reading).toMatchObject({ answered: 20, calls: 20, refused: 0, streamed: 5 });
  });

  test('is never refused by a quota of tokens that it must wait for', async () => {
    const quota = { requests: ample, tokens: rate(300, 300) };
    const reading = await runBatch({ prompts: 12, quota, wordTime: 0 });
    expect(reading).toMatchObject({ answered: 12, refused: 0 });
  });

  test('keeps to its quota of requests where the server would allow more', async () => {
    const quota = { requests: ample, tokens: ample };
    const toldQuota = { ...quota, requests: rate(1, 300) };
    const reading = await runBatch({ prompts: 3, quota, toldQuota, wordTime: 0 });
    expect(reading.answered).toBe(3);
    expect(reading.elapsed).toBeGreaterThanOrEqual(600);
  });

  test('answers every prompt when calls are refused and streams break', async () => {
    const toldQuota = { requests: ample, tokens: ample };
    const quota = { ...toldQuota, requests: rate(8, 500) };
    const reading = await runBatch({
      prompts: 12,
      quota,
      toldQuota,
      wordTime: 0,
      brokenStreams: 2,
    });
    expect(reading).toMatchObject({ answered: 12, streamed: 3 + 2, calls: 14 + reading.refused });
  });
});

describe('webhooks', () => {
  async function oneEndpoint(tenant, listener) {
    const server = await serve(listener);
    const webhooks = createWebhooks((id) => ({ url: `${server.url}/${id}`, ...tenant }));
    onTestFinished(() => webhooks.pool.close({ mode: 'abort' }).then(server.close));
    return webhooks;
  }

  test('every live tenant gets its messages once and in order', async () => {
    const load = { tenants: 80, messages: 3, gap: 0, latency: 0, slowLatency: 50 };
    const live = await runWebhooks({ ...load, timeout: Infinity, withDead: true });
    expect(live.map(({ taken }) => taken)).toEqual(Array(72).fill([0, 1, 2]));
    expect(live.filter(({ calls }) => calls > 3).length).toBe(8);
  });

  test("a dead tenant's messages wait behind its breaker, up to its backlog", async () => {
    const calls = [];
    const { send, pool } = await oneEndpoint({ backlog: 2, perSecond: 100 }, ({ url }, reply) => {
      calls.push(url);
      reply.writeHead(url === '/dead' ? 503 : 200).end();
    });
    const opened = new Promise((resolve) => pool.on('retry', (e) => e.attempt === 5 && resolve()));
    const held = Promise.allSettled([send('dead', {}), send('dead', {}), send('dead', {})]);
    await expect(send('dead', {})).rejects.toThrow(QueueFullError);
    await opened;
    await send('live', {});
    expect(calls).toEqual([...Array(5).fill('/dead'), '/live']);
    await expect.poll(() => pool.keyStats('dead').heldBy, { timeout: 20_000 }).toBe('breaker');
    await pool.close({ mode: 'abort' });
    expect((await held).map(({ status }) => status)).toEqual(Array(3).fill('rejected'));
  });

  test("a tenant's messages keep to its rate", async () => {
    const { send } = await oneEndpoint({ backlog: 9, perSecond: 1 }, (_, reply) => reply.end());
    const start = performance.now();
    await Promise.all([send('a', {}), send('a', {})]);
    expect(performance.now() - start).toBeGreaterThanOrEqual(1000);
  });
});

describe('shedding load', () => {
  async function start(search) {
    const app = createApp(search);
    onTestFinished(() => (app.server.closeAllConnections(), app.close()));
    return `${await app.listen({ host: '127.0.0.1', port: 0 })}/search`;
  }

  test('what cannot start gets a 503, and the rest their answers', async () => {
    let started = 0;
    let finish;
    const found = new Promise((resolve) => (finish = resolve));
    const url = await start(() => (started++, found));
    const replies = Array.from({ length: 40 }, () => fetch(url));
    const first = await Promise.race(replies);
    expect([first.status, first.headers.get('retry-after')]).toEqual([503, '1']);
    finish('found');
    const bodies = await Promise.all(replies.map(async (reply) => (await reply).text()));
    expect(started).toBeGreaterThan(0);
    expect(bodies.sort()).toEqual([
      ...Array(40 - started).fill('Busy'),
      ...Array(started).fill('found'),
    ]);
  });

  test('a client that hangs up aborts its search', async () => {
    let onSearch;
    const searching = new Promise((resolve) => (onSearch = resolve));
    const url = await start((signal) => (onSearch(signal), once(signal, 'abort')));
    const client = request(url).on('error', () => {});
    client.end();
    const signal = await searching;
    expect(signal.aborted).toBe(false);
    client.destroy();
    await once(signal, 'abort');
  });
});
