import { CircuitBreaker } from '@weir/circuit-breaker';
import { instrument } from '@weir/otel';
import { Pool } from '@weir/pool';
import { ResourcePool } from '@weir/resource-pool';
import { Mutex, Semaphore } from '@weir/semaphore';
import { expectTypeOf } from 'vitest';

expectTypeOf(instrument(new Pool())).toEqualTypeOf<() => void>();
instrument(new Pool({ worker: { create: () => new Date() } }), { name: undefined });
instrument(new CircuitBreaker());
instrument(new ResourcePool({ create: () => new Date() }));
instrument(new Semaphore(1));

// @ts-expect-error A mutex has nothing to report.
instrument(new Mutex());
