import { KeyedResourcePool, ResourcePool } from '@weir/resource-pool';
import { kindOf } from '../harness/world.js';
import { RESOURCE_OPTIONS, Resources } from './resources.js';
import { Work } from './work.js';

const OPTIONS = {
  ...RESOURCE_OPTIONS,
  manner: ['slow', 'slow', 'flaky', 'flaky'],
  max: [1, 3],
  idleTimeout: [0, 20],
  maxWaiting: [0, 2],
  maxLeases: [2, 3],
  balance: ['round-robin', 'least-loaded'],
};
const hooks = ['create', 'validate', 'destroy', 'task', 'abort', 'event'];

export const resourcePool = {
  share: 7,
  options: { ...OPTIONS, min: [1] },
  density: 1,
  hooks,
  start: (world, options) => start(world, options, [undefined]),
};

export const keyedResourcePool = {
  share: 5,
  options: { ...OPTIONS, maxPerKey: [1] },
  density: 1,
  hooks,
  start: (world, options) => start(world, options, ['a', 'b', 'c']),
};

function start(world, options, keys) {
  const keyed = keys.length > 1;
  const { manner = 'prompt', maxLeases = 1, acquireTimeout = 30_000, min } = options;
  let { max = 2 } = options;
  const perKey = keyed ? Math.min(max, options.maxPerKey ?? 2) : undefined;
  const work = new Work(world);
  const leases = [];
  const load = (resource) =>
    leases.filter((held) => held.resource === resource && !held.over).length;
  const limits = { total: () => max, perKey, inUse: (resource) => load(resource) > 0 };
  const resources = new Resources(world, manner, options, limits);
  const { idleTimeout, maxWaiting, balance } = options;
  const settings = { ...resources.poolOptions, max, idleTimeout, maxWaiting, maxLeases, balance };
  const pool = keyed
    ? new KeyedResourcePool({
        ...settings,
        maxPerKey: perKey,
        create: (key) => resources.create(key),
      })
    : new ResourcePool({ ...settings, min });
  const face = (key) => (keyed ? pool.get(key) : pool);
  for (const name of ['create', 'destroy', 'error']) pool.on(name, () => world.listener('event'));

  let waiters = [];
  let closed = false;

  function take(name, resource, key, waiter) {
    world.log(name, 'has', resource.name);
    world.equal(resource.key, key, 'The key of', resource.name);
    // A lease is seen a moment after it is granted, so only what came before the call can rule it out.
    resources.use(resource, waiter?.spoiled.includes(resource) ?? true);
    const held = { name, resource, over: false };
    leases.push(held);
    world.check(load(resource) <= maxLeases, resource.name, 'has too many borrowers');
    return held;
  }

  function request(dice) {
    const [key, priority] = [dice.pick(keys), dice.pick([0, 0, 0, 1])];
    const wait = { ...world.waitOptions(dice), priority };
    const due = world.now + (wait.timeout ?? acquireTimeout);
    const spoiled = resources.all.filter((resource) => resource.spoiled);
    const waiter = { name: world.name('w'), key, ...wait, due, spoiled, closed, state: 'waiting' };
    waiter.mustFail = closed || wait.signal?.aborted;
    waiter.ahead = waiters.filter(
      (other) => other.key === key && other.priority >= priority && other.made,
    );
    world.log(waiter.name, 'asks', key ?? '', wait);
    waiters.push(waiter);
    return [waiter, wait];
  }

  function serve(waiter, resource) {
    waiter.state = 'served';
    world.check(!waiter.mustFail, waiter.name, 'is served, but should have been refused');
    return take(waiter.name, resource, waiter.key, waiter);
  }

  function refuse(waiter, error) {
    const reasons = {
      WEIR_TIMEOUT: world.now === waiter.due,
      WEIR_CLOSED: closed || waiter.deleted,
      WEIR_QUEUE_FULL: maxWaiting !== undefined,
    };
    const aborted = waiter.signal?.aborted && error === waiter.signal.reason;
    waiter.state = 'refused';
    world.check(
      aborted || reasons[kindOf(error)] || resources.fatal.includes(error),
      waiter.name,
      'got',
      error,
    );
  }

  function giveBack(held, method) {
    world.log(method, held.name);
    if (!held.over && method === 'destroy') held.resource.spoiled = 'was discarded';
    held.over = true;
    held.lease[method]();
  }

  function close() {
    world.log('close');
    closed = true;
    world.watch('close', pool.close(), () => {
      world.check(
        leases.every(({ over }) => over),
        'close resolved beside a lease',
      );
      world.check(
        resources.open.every(({ late }) => late),
        'close resolved beside an open resource',
      );
    });
  }

  const operations = {
    acquire(dice) {
      const [waiter, wait] = request(dice);
      world.watch(waiter.name, face(waiter.key).acquire(wait), ({ state, value }) => {
        if (state === 'rejected') refuse(waiter, value);
        else serve(waiter, value.resource).lease = value;
      });
      waiter.made = true;
    },
    use(dice) {
      const [waiter, wait] = request(dice);
      const fn = (resource) => {
        const held = serve(waiter, resource);
        return work.begin(waiter.name, dice, undefined, () => (held.over = true), undefined, true);
      };
      world.watch(waiter.name, face(waiter.key).use(fn, wait), ({ value }) => {
        if (waiter.state === 'waiting') refuse(waiter, value);
      });
      waiter.made = true;
    },
    tryAcquire(dice) {
      const [key, name, create] = [dice.pick(keys), world.name('try'), dice.chance(0.3)];
      const spoiled = resources.all.filter((resource) => resource.spoiled);
      const refused = closed || (world.calm && waiters.some((waiter) => waiter.key === key));
      world.log(name, key ?? '', { create });
      const lease = face(key).tryAcquire({ create });
      world.check(!lease || !refused, name, 'slipped in');
      if (lease) take(name, lease.resource, key, { spoiled }).lease = lease;
    },
    release(dice) {
      const stale = dice.chance(0.15);
      const held = dice.pick(leases.filter(({ lease, over }) => lease && (stale || !over)));
      if (held) giveBack(held, dice.chance(0.25) ? 'destroy' : 'release');
    },
    finish: (dice) => work.finishOne(dice),
    endHook: (dice) => resources.endOne(dice),
    abort: (dice) => world.abort(dice),
    invalidate(dice) {
      const resource = dice.pick(resources.open.filter(({ uses }) => uses > 0));
      if (!resource) return;
      world.log('invalidate', resource.name);
      resource.spoiled = 'was invalidated';
      face(resource.key).invalidate(resource);
    },
    resize(dice) {
      const size = dice.below(4);
      const name = size >= Math.max(1, pool.min) && dice.chance(0.7) ? 'max' : 'min';
      if (name === 'min' && size > max) return;
      world.log(name, '=', size);
      if (name === 'max') max = size;
      pool[name] = size;
    },
    delete(dice) {
      const key = dice.pick(keys);
      world.log('delete', key);
      for (const waiter of waiters) waiter.deleted ||= waiter.key === key;
      resources.disown(key);
      world.watch('delete', pool.delete(key));
    },
    close,
  };

  return {
    operations,
    weights: {
      ...{ acquire: 14, use: 6, tryAcquire: 3, release: 14, finish: 6, abort: 3, invalidate: 2 },
      ...{ endHook: manner === 'prompt' ? 0 : 14, resize: keyed ? 0 : 3, delete: keyed ? 2 : 0 },
    },
    check() {
      for (const { name, state, ahead } of waiters) {
        const passed = state === 'served' && ahead.find((other) => other.state === 'waiting');
        world.check(!passed, name, 'overtook', passed?.name);
      }
      waiters = waiters.filter(({ state }) => state === 'waiting');
      const stats = pool.stats();
      const { open } = resources;
      world.equal(stats.waiting, waiters.length, 'waiting');
      world.equal(stats.leases, leases.filter(({ over }) => !over).length, 'leases');
      world.equal(stats.leased, open.filter(load).length, 'leased');
      world.equal(stats.created, resources.all.length, 'created');
      for (const { name, key, due, signal } of waiters) {
        world.check(
          !closed && !signal?.aborted && world.now < due,
          name,
          'should have been refused',
        );
        if (resources.delaying) continue;
        const own = open.filter((resource) => resource.key === key && !resource.deleted);
        const spare = open.length < max || (keyed && !open.every(load));
        const usable = own.some((resource) => load(resource) === 0);
        world.check(
          !usable && !(spare && own.length < (perKey ?? max)),
          name,
          'waits, but could be served',
        );
      }
      if (resources.delaying) return;
      world.equal(stats.size, open.length, 'size');
      world.check(open.length <= max || open.every(load), 'A resource is idle beyond max');
      world.check(
        !open.some((resource) => resource.spoiled && !load(resource)),
        'A spoiled resource is kept',
      );
      if (!keyed && !closed && resources.fatal.length === 0) {
        world.check(open.length >= pool.min, 'There are fewer than min');
      }
    },
    windDown() {
      const held = leases.find(({ lease, over }) => lease && !over);
      if (held) giveBack(held, 'release');
      return held !== undefined || work.finishOne(world.dice) || resources.endOne(world.dice);
    },
    close,
    checkEnd: () => resources.checkEnd(),
  };
}
