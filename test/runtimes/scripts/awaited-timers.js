// At each step a timer of Weir's is all that holds the process open, and it must.
import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { Pool } from '@weir/pool';
import { ResourcePool } from '@weir/resource-pool';

async function main() {
  await new Pool().run(() => {}, { delay: 20 });

  // The cooldown starts as housekeeping, and holds the process once someone waits for it.
  const breaker = new CircuitBreaker({ trip: consecutive(1), cooldown: 50 });
  breaker.on('state', () => {});
  breaker.tryAcquire().failure();
  await breaker.ready();

  const resources = new ResourcePool({ create: () => ({}), max: 1, acquireTimeout: 20 });
  await resources.acquire();
  await resources.acquire().catch(() => console.log('done'));
}

// Not awaited: Bun keeps a process open for a top-level await, whatever its timers say.
main();
