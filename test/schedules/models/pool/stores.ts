import { AsyncLocalStorage } from 'node:async_hooks';

const storage = new AsyncLocalStorage();

export const forgetStores = () => storage.disable();

/** With the option `tracing`, each submitter has a store, and each attempt enters another. */
export class Stores {
  constructor(world, { tracing }) {
    Object.assign(this, { world, tracing });
  }

  submit(name, offer) {
    if (!this.tracing) return offer();
    return storage.run(name, () => {
      const result = offer();
      this.world.equal(storage.getStore(), name, "The submitter's store");
      return result;
    });
  }

  /** Call it from an attempt of a task that `submit(name)` gave to the pool. */
  begin(name) {
    if (!this.tracing) return;
    this.world.equal(storage.getStore(), name, "An attempt's store");
    storage.enterWith(`entered under ${name}`);
  }
}
