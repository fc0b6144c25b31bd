import { KeyedResourcePool, ResourcePool } from '@weir/resource-pool';
import { afterEach, expect, test, vi } from 'vitest';
import { advance, seededRandom, track, useFakeTime } from '../../../test/support/index.js';

useFakeTime();

afterEach(() => vi.restoreAllMocks());

/** Random callers on hooks that are randomly slow or failing. Returns the rules it saw broken. */
async function simulate(seed, keyed) {
  const random = seededRandom(seed);
  vi.spyOn(Math, 'random').mockImplementation(random);
  const below = (n) => Math.floor(random() * n);
  const later = (fn) => new Promise((resolve) => setTimeout(resolve, below(8))).then(fn);
  const nowOrLater = (fn) => (below(2) ? fn() : later(fn));
  const [max, maxLeases, maxUses] = [1 + below(4), 1 + below(3), 1 + below(20)];
  const broken = new Set();
  const rule = (holds, name) => holds || broken.add(`seed ${seed}: ${name}`);
  let places = 0;

  const options = {
    ...{ max, maxLeases, maxUses, maxLifetime: 20 + below(200), idleTimeout: below(20) },
    balance: ['newest', 'round-robin', 'least-loaded', (all) => below(all.length)][below(4)],
    acquireTimeout: Infinity,
    create(key) {
      rule(++places <= max, 'over max');
      return nowOrLater(() => {
        if (below(15)) return { key, load: 0, uses: 0, destroyed: false };
        places--;
        throw 'refused';
      });
    },
    validate: below(2) ? () => nowOrLater(() => below(8) > 0) : undefined,
    destroy(resource) {
      rule(resource.load === 0 && !resource.destroyed, 'destroyed twice or while lent');
      resource.destroyed = true;
      return nowOrLater(() => places--);
    },
  };
  const pool = keyed
    ? new KeyedResourcePool(options)
    : new ResourcePool({ ...options, min: below(max + 1) });
  pool.on('error', (error) => rule(error === 'refused', `unexpected ${error}`));

  const calls = [];
  async function borrow() {
    const key = below(5);
    const source = keyed ? pool.get(key) : pool;
    const lease = below(4)
      ? await source.acquire({ priority: below(2), timeout: below(4) ? Infinity : below(9) })
      : source.tryAcquire({ create: below(2) === 0 });
    if (!lease) return;
    const { resource } = lease;
    rule(++resource.load <= maxLeases && ++resource.uses <= maxUses, 'lent too often');
    rule(!resource.destroyed && (!keyed || resource.key === key), 'lent the wrong resource');
    if (below(10) === 0) source.invalidate(resource);
    await nowOrLater(() => {
      resource.load--;
      lease[below(8) ? 'release' : 'destroy']();
    });
  }
  const call = () => calls.length < 120 && calls.push(track(borrow()));
  for (const name of ['create', 'destroy', 'error']) pool.on(name, () => below(3) || call());

  for (let step = 0; step < 40; step++) {
    for (let i = below(4); i > 0; i--) call();
    await advance(below(6));
    rule(pool.stats().size === places, 'size is wrong');
  }
  const pending = () => calls.some(({ state }) => state === 'pending');
  for (let i = 0; i < 300 && pending(); i++) await advance(100);
  rule(!pending(), 'a caller was never served');
  for (const { error } of calls) rule(!error || error.name === 'TimeoutError', `got ${error}`);

  const closed = track(pool.close());
  await advance(100);
  const { created, destroyed } = pool.stats();
  rule(closed.state === 'fulfilled' && places === 0 && created === destroyed, 'left open');
  return [...broken];
}

test.each([false, true])('random schedules break no rule (keyed: %s)', async (keyed) => {
  for (let seed = 1; seed <= 40; seed++) expect(await simulate(seed, keyed)).toEqual([]);
});
