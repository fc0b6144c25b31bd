import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, test, vi } from 'vitest';
import { advance, track, useFakeTime } from '../../../test/support/index.js';
import { numbers, warm } from './helpers.js';

useFakeTime();

const boom = new Error('boom');
const raise = (error) => () => {
  throw error;
};
const unreadable = new Proxy({}, { get: raise(boom) });

const MISDEEDS = {
  'throws undefined': raise(undefined),
  'throws an object that cannot be read': raise(unreadable),
  'rejects with an object that cannot be read': () => Promise.reject(unreadable),
  'returns an object that cannot be read': () => unreadable,
  'returns a promise whose then throws': () =>
    Object.assign(Promise.resolve(0), { then: raise(boom) }),
};

for (const [misdeed, commit] of Object.entries(MISDEEDS)) {
  test.each(['create', 'validate', 'destroy', 'balance'])(
    `a %s that once ${misdeed} leaves the pool working`,
    async (name) => {
      const hooks = { create: () => 1, validate: () => true, destroy() {}, balance: () => 0 };
      let calls = 0;
      // A promise from `balance` is only a bad index, and nobody would handle this one's rejection.
      const once = name === 'balance' && /rejects/.test(misdeed) ? raise(boom) : commit;
      const hook = () => (calls++ === 0 ? once() : hooks[name]());
      const { pool } = numbers({ ...hooks, [name]: hook, max: 1, maxUses: 2 });
      const outcomes = [];
      for (let round = 0; round < 5; round++) {
        const use = track(pool.use(() => 'ran'));
        await advance(100);
        outcomes.push(use.value);
      }
      expect(calls).toBeGreaterThan(1);
      expect(outcomes.filter((value) => value === 'ran')).toHaveLength(name === 'balance' ? 4 : 5);
      await pool.close();
      expect(pool.stats().size).toBe(0);
    },
  );
}

test('a resource that balance itself borrows is not validated under its borrower', async () => {
  const validate = vi.fn(() => true);
  let inner;
  const balance = vi.fn(() => 0);
  const { pool } = numbers({ validate, balance });
  await warm(pool, 2);
  balance.mockImplementationOnce(() => ((inner = pool.tryAcquire()), 0));
  expect([pool.tryAcquire().resource, inner.resource]).toEqual([2, 1]);
  expect(validate.mock.calls).toEqual([[1], [2]]);
});

test('a store that a hook or fn enters reaches neither the next hook nor the caller', async () => {
  const als = new AsyncLocalStorage();
  const seen = [];
  const enter = () => (seen.push(als.getStore()), als.enterWith('entered'), true);
  const { pool } = als.run('constructor', () =>
    numbers({ min: 1, create: enter, validate: enter, destroy: enter }),
  );
  await als.run('caller', async () => {
    await pool.use(enter);
    await pool.close();
    seen.push(als.getStore());
  });
  expect(seen).toEqual(['constructor', 'constructor', 'caller', 'constructor', 'caller']);
});
