// Leaves an hour of housekeeping pending, closes nothing, and must still end.
import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { adaptive, Pool } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { ResourcePool } from '@weir/resource-pool';

const HOUR = 3_600_000;
const create = () => ({});
const work = () => {};

await new Pool({ worker: { create }, idleTimeout: HOUR, scaling: adaptive() }).run(work);
await new Pool({ minWorkers: 1, runTimeout: HOUR }).run(work);
await new ResourcePool({ create, idleTimeout: HOUR, maxLifetime: HOUR }).use(work);
await new RateLimiter({ limit: 1, interval: HOUR }).acquire();

const breaker = new CircuitBreaker({ trip: consecutive(1), cooldown: HOUR });
breaker.on('state', work);
breaker.tryAcquire().failure();
console.log('done');
