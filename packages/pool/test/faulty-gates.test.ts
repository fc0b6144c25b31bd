// What a hook or a user's own gate throws fails one task, and never stops the pool.
import { CircuitBreaker } from '@weir/circuit-breaker';
import { Pool } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { expect, test } from 'vitest';
import { advance, boom, collect, noop, range, track, useFakeTime } from './helpers.js';

useFakeTime();

function failsOnce(
  healthy,
  fail = () => {
    throw boom;
  },
) {
  let failed = false;
  return (...args) => (failed ? healthy(...args) : ((failed = true), fail()));
}

function limiter({ available = () => 1, ...members }) {
  const base = { tryAcquire: () => true, acquire: async () => {}, ...members };
  return Object.defineProperty(base, 'available', { get: available });
}

function breaker({ available = () => 1, ...members }) {
  const ticket = { success: noop, failure: noop, ignore: noop };
  const base = { retryAfter: 0, tryAcquire: () => ticket, ready: async () => {}, ...members };
  return {
    whenOpen: 'hold',
    breaker: Object.defineProperty(base, 'available', { get: available }),
  };
}

const shut = { available: () => 0, tryAcquire: () => false };
const ticket = { success: noop, failure: noop, ignore: noop };
const gates = {
  "a limiter's tryAcquire throws": () => ({
    rateLimit: limiter({ tryAcquire: failsOnce(() => true) }),
  }),
  "a limiter's available throws": () => ({ rateLimit: limiter({ available: failsOnce(() => 1) }) }),
  "a limiter's acquire throws": () => ({
    rateLimit: limiter({ ...shut, acquire: failsOnce(async () => {}) }),
  }),
  "a limiter's acquire rejects": () => ({
    rateLimit: limiter({
      ...shut,
      acquire: failsOnce(
        async () => {},
        () => Promise.reject(boom),
      ),
    }),
  }),
  "a breaker's tryAcquire throws": () => breaker({ tryAcquire: failsOnce(() => ticket) }),
  "a breaker's available throws": () => breaker({ available: failsOnce(() => 1) }),
};

async function outcomes(pool, options) {
  const results = range(3).map((index) => track(pool.run(() => index, options)));
  const closed = track(pool.close());
  await advance(10);
  expect(closed.state).toBe('fulfilled');
  return results.map(({ error, value }) => error ?? value);
}

test.each(Object.keys(gates))('one task fails when %s once', async (name) => {
  expect(await outcomes(new Pool(gates[name]()))).toEqual([boom, 1, 2]);
  expect(await outcomes(new Pool({ perKey: gates[name] }), { key: 'k' })).toEqual([boom, 1, 2]);
});

test('one task fails when balance throws once', async () => {
  const worker = { create: () => ({}), balance: failsOnce(() => 0) };
  expect(await outcomes(new Pool({ minWorkers: 3, worker }))).toEqual([boom, 1, 2]);
});

test('a ticket that throws on success is an error event, and the task keeps its result', async () => {
  const pool = new Pool(breaker({ tryAcquire: () => ({ ...ticket, success: failsOnce(noop) }) }));
  const errors = collect(pool, 'error');
  expect([await outcomes(pool), errors]).toEqual([
    [0, 1, 2],
    [boom, boom, boom],
  ]);
});

test('waiting for a rate or a worker takes no ticket from the breaker', async () => {
  const circuit = new CircuitBreaker();
  const rateLimit = new RateLimiter({ limit: 1, interval: 10 });
  const worker = { create: async () => ({}), validate: async () => true };
  const pool = new Pool({ breaker: circuit, whenOpen: 'hold', rateLimit, worker });
  range(100).forEach(() => pool.run(noop));
  await advance(1000);
  expect(circuit.stats()).toMatchObject({ succeeded: 100, ignored: 0 });
});

test('a refusal by an isolated breaker says so', async () => {
  const circuit = new CircuitBreaker();
  circuit.isolate();
  await expect(new Pool({ breaker: circuit, whenOpen: 'reject' }).run(noop)).rejects.toThrow(
    'isolated',
  );
});
