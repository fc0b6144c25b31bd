import { Pool } from '@weir/pool';
import { EVENTS, overhear } from '../pool/listeners.js';
import { Resources } from '../resources.js';
import { Gates } from './gates.js';

/** Options that go to the pool as they are. */
const DIRECT = ['whenFull', 'order', 'runTimeout', 'queueTimeout', 'gracePeriod', 'timeSlice'];
DIRECT.push('keepOrder', 'pauseOnRetryAfter', 'keyIdleTimeout');

/** A pool with the chosen options, and its gates. */
export class Rig {
  /** `perKey` gives these keys gates, and any other none. */
  keyGates = new Map();

  constructor(world, options) {
    Object.assign(this, { world, options });
    const { keyWorkers, keyQueue, keyRate, keyOpen, keyScaling, worker, fault } = options;
    const gatesOfKey = {
      ...{ maxWorkers: keyWorkers, queueSize: keyQueue, rate: keyRate, whenOpen: keyOpen },
      ...{ scaling: keyScaling, shared: options.shared ? undefined : options.keyShared },
    };
    this.hasPerKey = fault === 'perKey' || Object.values(gatesOfKey).some((set) => set >= 0 || set);
    for (const key of this.hasPerKey ? ['a', 'b', 'c'] : []) {
      this.keyGates.set(key, new Gates(world, `key ${key}`, key === 'c' ? {} : gatesOfKey));
    }
    this.gates = new Gates(world, 'the pool', { maxWorkers: 2, ...options });
    const inUse = (resource) => this.gates.attempts.some((held) => held.resource === resource);
    const total = () => this.gates.options.maxWorkers;
    this.resources = worker && new Resources(world, worker, options, { total, inUse });
    const balance = () => (world.fault('worker.balance'), 0);
    const perKey = (key) => (world.fault('perKey'), this.keyGates.get(key).build());

    const pool = (this.pool = new Pool({
      ...Object.fromEntries(DIRECT.map((name) => [name, options[name]])),
      ...this.gates.build(),
      worker: worker && { ...this.resources.poolOptions, balance },
      perKey: this.hasPerKey ? perKey : undefined,
    }));
    pool.on('error', (error) => world.log('reported', error));
    // Not 'started': a task that is cancelled there has paid for a start that the model cannot see.
    for (const name of options.listening ? EVENTS : []) {
      if (name !== 'started') pool.on(name, () => world.listener('event'));
    }
    overhear(world, pool);
    if (options.intercept) this.#intercept();
  }

  get allGates() {
    return [this.gates, ...this.keyGates.values()];
  }

  /** The pool's gates, and then those of the key if it has any. */
  gatesOf(key) {
    return this.keyGates.has(key) ? [this.gates, this.keyGates.get(key)] : [this.gates];
  }

  /** How many tasks of this key may run at once. */
  limitOf(key) {
    const { maxWorkers = Infinity, scaling } = this.keyGates.get(key)?.options ?? {};
    if (key !== undefined && this.options.keepOrder) return 1;
    return Math.min(maxWorkers, scaling ? this.pool.keyStats(key).limit : Infinity);
  }

  /** Two interceptors. `wrapped` says who is inside them while a task's function is called. */
  #intercept() {
    const { world } = this;
    this.wrapped = [];
    for (const layer of ['outer', 'inner']) {
      this.pool.intercept(({ task, attempt }, run) => {
        this.wrapped.push(`${layer} ${task.data.name} ${attempt}`);
        const result = run();
        this.wrapped.pop();
        world.fault('intercept');
        return result;
      });
    }
  }
}
