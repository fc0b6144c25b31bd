import { CircuitBreaker, type CircuitState, failureRate } from '@weir/circuit-breaker';
import { exponential } from '@weir/retry';
import { expectTypeOf } from 'vitest';

const breaker = new CircuitBreaker({ cooldown: exponential() });

expectTypeOf(breaker.run(() => 1)).toEqualTypeOf<Promise<number>>();
expectTypeOf(breaker.run(async () => 'a')).toEqualTypeOf<Promise<string>>();
breaker.on('state', ({ to }) => expectTypeOf(to).toEqualTypeOf<CircuitState>());

// @ts-expect-error: the state is read-only
breaker.state = 'open';
// @ts-expect-error: a policy cannot be written by hand
new CircuitBreaker({ trip: {} });
// @ts-expect-error: a rate needs a window
failureRate({ threshold: 0.5 });
