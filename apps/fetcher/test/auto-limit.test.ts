import { expect, test, vi } from 'vitest';
import { flush, seededRandom, useFakeTime } from '../../../test/support/index.js';
import { Share } from '../src/engine/share.js';
import { Workers } from '../src/engine/workers.js';
import { range } from './support.js';

useFakeTime();

const PER_HOST = 16;

/**
 * Hosts with endless URLs, behind the real pool, in virtual time. Past its `slots` a host queues
 * requests or refuses them, and past `link` requests in all, every host slows down.
 */
function simulate(hosts, { link = Infinity, perHost = PER_HOST } = {}) {
  const random = seededRandom(1);
  const workers = new Workers('auto', perHost, { inUse: hosts.length });
  const { pool } = workers;
  const timers = [];
  const sleep = (ms) => new Promise((wake) => timers.push({ at: performance.now() + ms, wake }));

  async function answer(host, running) {
    const { latency, slots = Infinity, refuses, down } = host;
    const refused = refuses && running > slots;
    const load = Math.max(1, running / slots, pool.stats().running / link);
    await sleep(refused ? 20 : latency * load * (0.75 + random() / 2));
    if (refused || down) throw new Error('Refused');
    host.served++;
  }

  /** Like a real host, it has one request in the pool's queue at a time. */
  function demand(host) {
    const share = new Share(perHost);
    let queued = false;
    const ask = () => {
      if (queued || share.running === perHost) return;
      queued = true;
      const request = () => {
        queued = false;
        queueMicrotask(ask);
        return workers.observe(host.newEachTime ? {} : host, () => answer(host, share.running));
      };
      share.run(pool, { priority: 0 }, request).then(ask, ask);
    };
    ask();
  }

  async function pass(ms) {
    for (const end = performance.now() + ms; performance.now() < end;) {
      await flush();
      const next = timers.sort((a, b) => b.at - a.at).pop();
      vi.advanceTimersByTime(next ? Math.max(0, next.at - performance.now()) : 1);
      next?.wake();
    }
  }

  /** Gives the requests that each host had running on average, judging by how many it served. */
  async function measure({ after }) {
    await pass(after);
    for (const host of hosts) host.served = 0;
    await pass(5000);
    return hosts.map(({ served, latency }) => (served * latency) / 5000);
  }

  workers.fitFloor();
  hosts.forEach(demand);
  return { pool, measure };
}

const unlikeHosts = () => [{ latency: 100 }, { latency: 300 }, { latency: 900 }];

test.each([
  ['breaks', { down: true }],
  ['becomes twenty times as slow', { latency: 2000 }],
  ['queues all but two requests', { slots: 2 }],
  ['refuses all but two requests', { slots: 2, refuses: true }],
])('a host that %s does not hold the others back, and recovers', async (_, trouble) => {
  const hosts = unlikeHosts();
  const { measure } = simulate(hosts);
  expect(Math.min(...(await measure({ after: 8000 })))).toBeGreaterThan(0.85 * PER_HOST);

  Object.assign(hosts[0], trouble);
  const [, ...others] = await measure({ after: 8000 });
  expect(Math.min(...others)).toBeGreaterThan(0.85 * PER_HOST);

  Object.assign(hosts[0], { latency: 100, slots: Infinity, down: false });
  expect(Math.min(...(await measure({ after: 3000 })))).toBeGreaterThan(0.85 * PER_HOST);
});

test('the limit rises past a host that is broken from the start', async () => {
  const hosts = unlikeHosts();
  hosts[0].down = true;
  const [, ...others] = await simulate(hosts).measure({ after: 20_000 });
  expect(Math.min(...others)).toBeGreaterThan(0.85 * PER_HOST);
});

test.each([
  ['three unlike hosts', unlikeHosts()],
  ['a new host for each URL', range(3, () => ({ latency: 200, newEachTime: true }))],
])('it finds a bottleneck shared by %s', async (_, hosts) => {
  const { pool, measure } = simulate(hosts, { link: 20, perHost: 80 });
  const running = await measure({ after: 20_000 });
  expect(running.reduce((sum, each) => sum + each)).toBeGreaterThan(17);
  expect(pool.limit).toBeLessThan(50);
});

test.each([
  ['queues', false],
  ['refuses', true],
])('it finds the capacity of a lone host that %s the excess', async (_, refuses) => {
  const { pool, measure } = simulate([{ latency: 200, slots: 20, refuses }], { perHost: 200 });
  const [running] = await measure({ after: 20_000 });
  expect(running).toBeGreaterThan(16);
  expect(pool.limit).toBeLessThan(30);
});
