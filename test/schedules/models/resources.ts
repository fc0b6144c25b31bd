import { defer } from '@weir/core';

/** The choices for the options that `Resources` reads, and for those that it passes on. */
export const RESOURCE_OPTIONS = {
  validate: [true, true],
  createTimeout: [20],
  validateTimeout: [20],
  destroyTimeout: [20],
  acquireTimeout: [30],
  maxUses: [1, 2],
  maxIdle: [0, 1],
  maxLifetime: [45],
};

const MANNERS = {
  prompt: ['return'],
  slow: ['return', 'resolve', 'stall', 'stall'],
  flaky: ['return', 'return', 'resolve', 'stall', 'stall', 'throw'],
};

/** The `create`, `validate` and `destroy` hooks, which check how they are used. */
export class Resources {
  all = [];
  /** Hooks that have yet to end. */
  stalled = [];
  /** The errors of the creates that retrying cannot help. */
  fatal = [];
  lastFailedCreate = -Infinity;
  #creating = new Set();

  /** `limits.total()` and `limits.perKey` bound the places; `limits.inUse(resource)` forbids a destroy. */
  constructor(world, manner, options, limits) {
    Object.assign(this, { world, manner, options, limits, dice: world.dice.fork() });
  }

  get poolOptions() {
    const { options } = this;
    return {
      ...Object.fromEntries(Object.keys(RESOURCE_OPTIONS).map((name) => [name, options[name]])),
      create: () => this.create(),
      destroy: (resource) => this.#destroy(resource),
      validate: options.validate && ((resource) => this.#validate(resource)),
    };
  }

  get open() {
    return this.all.filter((resource) => resource.destroyAt === undefined);
  }

  /** Whether a caller may have to wait for a hook, or for the pause after a failed create. */
  get delaying() {
    return this.stalled.length > 0 || this.world.now < this.lastFailedCreate + 5000;
  }

  create(key) {
    const { world, limits } = this;
    const resource = { name: world.name('r'), key, uses: 0 };
    const due = world.now + (this.options.createTimeout ?? 30_000);
    const places = this.#places();
    world.check(places.length < limits.total(), 'A create would pass the maximum');
    if (limits.perKey) {
      const own = places.filter((other) => other.key === key && !other.deleted);
      world.check(own.length < limits.perKey, 'A create would pass the maximum of its key');
    }
    this.#creating.add(Object.assign(resource, { due }));
    return this.#behave('create', resource, (ok) => {
      this.#creating.delete(resource);
      resource.late = world.now >= due;
      if (!ok || resource.late) this.lastFailedCreate = world.now;
      if (ok) return (this.all.push(Object.assign(resource, { bornAt: world.now })), resource);
      const error = { name: `${resource.name} failed`, retryable: this.dice.chance(0.8) };
      if (!error.retryable) this.fatal.push(error);
      throw error;
    });
  }

  /** Checks a resource that is being lent. */
  use(resource, judgeSpoiling = true) {
    const { world, options } = this;
    world.check(resource.destroyAt === undefined, resource.name, 'is lent after its destroy');
    world.check(
      !(judgeSpoiling && resource.spoiled),
      resource.name,
      'is lent though it',
      resource.spoiled,
    );
    world.check(++resource.uses <= (options.maxUses ?? Infinity), resource.name, 'passes maxUses');
  }

  /** The pool of this key is deleted, so its resources count only toward the total. */
  disown(key) {
    for (const resource of [...this.all, ...this.#creating])
      resource.deleted ||= resource.key === key;
  }

  /** Ends a stalled hook. */
  endOne(dice) {
    const [hook] = this.stalled.splice(dice.below(this.stalled.length), 1);
    hook?.(this.manner !== 'flaky' || this.world.ending || dice.chance(0.7));
    return hook !== undefined;
  }

  checkEnd() {
    for (const { name } of this.open) this.world.check(false, name, 'is never destroyed');
  }

  /** A hook that has timed out holds no place, and nor does a late resource that was not kept. */
  #places() {
    const { now } = this.world;
    const destroyTimeout = this.options.destroyTimeout ?? 5000;
    const holds = ({ late, uses, gone, destroyAt = Infinity }) =>
      !gone && (!late || uses > 0) && now < destroyAt + destroyTimeout;
    return [...this.all.filter(holds), ...[...this.#creating].filter(({ due }) => now < due)];
  }

  #validate(resource) {
    const { world } = this;
    world.check(resource.destroyAt === undefined, resource.name, 'is validated after its destroy');
    return this.#behave('validate', resource, (ok) => {
      if (!ok) resource.spoiled = 'failed its validation';
      if (!ok && this.dice.chance(0.5)) throw `${resource.name} is broken`;
      return ok;
    });
  }

  #destroy(resource) {
    const { world } = this;
    world.check(resource.destroyAt === undefined, resource.name, 'is destroyed twice');
    world.check(!this.limits.inUse(resource), resource.name, 'is destroyed while in use');
    resource.destroyAt = world.now;
    return this.#behave('destroy', resource, (ok) => {
      resource.gone = true;
      if (!ok) throw `${resource.name} would not close`;
    });
  }

  #behave(hook, resource, end) {
    const { world } = this;
    const manner = world.ending ? 'return' : this.dice.pick(MANNERS[this.manner]);
    world.log(hook, resource.name, `(${manner})`);
    world.hook(hook);
    if (manner === 'return' || manner === 'throw') return end(manner === 'return');
    if (manner === 'resolve') return Promise.resolve(end(true));
    const { promise, resolve, reject } = defer();
    this.stalled.push((ok) => {
      world.log(hook, resource.name, ok ? 'ends' : 'fails');
      try {
        resolve(end(ok));
      } catch (error) {
        reject(error);
      }
    });
    return promise;
  }
}
