import { hedge, retry, RetryPolicy, withFallback, withTimeout } from '@weir/retry';
import { expectTypeOf } from 'vitest';

expectTypeOf(retry(async ({ attempt }) => attempt)).toEqualTypeOf<Promise<number>>();
expectTypeOf(withTimeout(({ signal }) => signal, 5)).toEqualTypeOf<Promise<AbortSignal>>();
expectTypeOf(hedge(() => 'text', { delay: 5 })).toEqualTypeOf<Promise<string>>();
expectTypeOf(
  withFallback(
    async () => 1,
    () => null,
  ),
).toEqualTypeOf<Promise<number | null>>();

// @ts-expect-error A predicate cannot be async.
void retry(() => 1, { retryIf: async () => true });
// @ts-expect-error A policy runs nothing, so it has no signal.
new RetryPolicy({ signal: new AbortController().signal });
// @ts-expect-error There is no sensible default for the delay.
void hedge(() => 1, { attempts: 2 });
