/** A shared limit, by its shape: so many permits, which come at once or when a step delivers them. */
export class Remote {
  rate = { credits: { limit: 1000, interval: 1000 } };
  /** Granted, and not yet released. */
  permits = [];
  #line = [];
  /** The credits that the pool has paid, and that its attempts have used. */
  #paid = 0;
  #used = 0;

  constructor(world, concurrency) {
    Object.assign(this, { world, concurrency, dice: world.dice.fork() });
  }

  get waiting() {
    return this.#line.length > 0;
  }

  acquire({ signal, cost }) {
    const { world } = this;
    const request = (resolve, reject) => {
      const entry = { resolve, credits: cost?.credits ?? 1 };
      this.#line.push(entry);
      this.askedAt = world.now;
      signal.addEventListener('abort', () => {
        this.#line = this.#line.filter((other) => other !== entry);
        reject(signal.reason);
      });
      if (this.dice.chance(0.6)) this.deliver();
    };
    return world.faultLater('shared.acquire') ?? world.unlessSpinning(() => new Promise(request));
  }

  pauseFor() {
    return this.world.faultLater('shared.pauseFor') ?? Promise.resolve();
  }

  /** Grants the first request if there is room, and says whether it did. */
  deliver() {
    if (!this.waiting || this.permits.length >= this.concurrency) return false;
    const { resolve, credits } = this.#line.shift();
    const lease = new AbortController();
    const correct = once((truth) => (this.#paid += truth - credits));
    const permit = {
      lease,
      signal: lease.signal,
      charge: (cost) => correct(cost.credits),
      release: () => {
        this.world.check(this.permits.includes(permit), 'A permit is released twice');
        this.permits = this.permits.filter((other) => other !== permit);
        this.world.fault('shared.release');
      },
    };
    this.world.log('a permit is granted');
    this.#paid += credits;
    this.permits.push(permit);
    resolve(permit);
    return true;
  }

  loseLease(dice) {
    this.world.log('a lease is lost');
    dice.pick(this.permits)?.lease.abort('The lease was lost');
  }

  /** Counts an attempt's cost, and returns its `charge`. */
  use(credits) {
    this.#used += credits;
    return once((truth) => (this.#used += truth - credits));
  }

  check(attempts) {
    const { world, permits } = this;
    const running = attempts.filter(({ signal }) => !signal.aborted);
    const valid = permits.filter(({ signal }) => !signal.aborted);
    world.equal(permits.length, attempts.length, 'The count of permits held');
    world.check(running.length <= valid.length, 'An attempt goes on without its lease');
    world.equal(this.#paid, this.#used, 'The count of credits paid');
  }
}

function once(fn) {
  let called = false;
  return (argument) => called || ((called = true), fn(argument));
}
