import { CircuitBreaker } from '@weir/circuit-breaker';
import { Pool } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { ensureOk, isTransient } from '@weir/retry';

export type Tenant = { url: string; backlog: number; perSecond: number; timeout: number };
export type Webhooks = { send: (id: string, event: object) => Promise<void>; pool: Pool };

export function createWebhooks(tenantOf: (id: string) => Tenant): Webhooks {
  const pool = new Pool({
    maxWorkers: 64,
    keepOrder: true,
    whenFull: 'reject',
    retry: { retries: 20, retryIf: isTransient },
    pauseOnRetryAfter: true,
    perKey: (id: string) => ({
      queueSize: tenantOf(id).backlog,
      rateLimit: new RateLimiter({ limit: tenantOf(id).perSecond, interval: 1_000 }),
      breaker: new CircuitBreaker({ isFailure: isTransient, cooldown: 30_000 }),
      whenOpen: 'hold',
    }),
  });

  async function send(id: string, event: object): Promise<void> {
    const { url, timeout } = tenantOf(id);
    const body = JSON.stringify(event);
    const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body };
    return pool.run(
      async ({ signal }) => {
        const response = await fetch(url, { ...request, signal, redirect: 'manual' });
        await ensureOk(response).body?.cancel();
      },
      { key: id, runTimeout: timeout },
    );
  }
  return { send, pool };
}
