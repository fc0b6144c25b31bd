import { adaptive, mapSettled, Pool } from '@weir/pool';
import { expect, test, vi } from 'vitest';
import { advance, useFakeTime } from '../../../../test/support/index.js';

useFakeTime();

/** What `adaptive` makes of a run of one error, after a run of successes. */
function responseTo(error, options = {}, outcome = 'failure') {
  const scaler = adaptive({ initial: 8, ...options })({ min: 1, max: 8 });
  let limit = 8;
  for (let index = 0; index < 206; index++) {
    const end = index < 200 ? { outcome: 'success' } : { outcome, error };
    limit = scaler.onSample({ duration: 8, time: index, running: limit, limit, ...end });
  }
  return scaler.pace < Infinity ? 'a pace' : scaler.reason === 'failures' ? 'a cut' : 'nothing';
}

test.each([
  [{ status: 404 }, 'nothing'],
  [{ response: { status: 422 } }, 'nothing'],
  [{ status: 429, retryable: false }, 'nothing'],
  [{ status: 408 }, 'a cut'],
  [{ status: 500 }, 'a cut'],
  [{ status: 503, retryAfter: 1000 }, 'a cut'],
  [undefined, 'a cut'],
  [{ status: 429 }, 'a pace'],
  [{ cause: { statusCode: 429 } }, 'a pace'],
  [{ retryAfter: 1000 }, 'a pace'],
  [{ status: 403, headers: { 'retry-after': '1' } }, 'a pace'],
  [{ name: 'ThrottlingException', $metadata: { httpStatusCode: 400 } }, 'a pace'],
])('%j brings %s', (error, response) => {
  expect(responseTo(error)).toBe(response);
});

test('isOverload decides for errors, and not for timeouts', () => {
  const options = { isOverload: (error) => error.busy === true };
  expect(responseTo({ status: 429 }, options)).toBe('nothing');
  expect(responseTo({ busy: true, retryable: false }, options)).toBe('a cut');
  expect(responseTo({ busy: true, status: 429 }, options)).toBe('a pace');
  expect(responseTo({}, options, 'timeout')).toBe('a cut');
  expect(() => adaptive({ isOverload: true })).toThrow(/isOverload/);
});

test('a service that stays shut is left alone for its hint, but for no more than a minute', () => {
  const waitAfter = (retryAfter) => {
    const scaler = adaptive()({ min: 1, max: 8 });
    const refusal = {
      duration: 1,
      outcome: 'failure',
      error: { retryAfter },
      running: 1,
      limit: 4,
    };
    for (const time of [10, 20]) scaler.onSample({ ...refusal, time });
    return 1000 / scaler.pace;
  };
  expect(waitAfter(30_000)).toBeCloseTo(29_000);
  expect(waitAfter(Infinity)).toBeCloseTo(60_000);
});

test('minPace is as slow as endless refusals make it', () => {
  const scaler = adaptive({ minPace: 5 })({ min: 1, max: 8 });
  const refusal = { duration: 1, outcome: 'failure', error: { status: 429 }, running: 1, limit: 4 };
  for (let time = 0; time < 10_000; time += 200) scaler.onSample({ ...refusal, time });
  expect(scaler.pace).toBe(5);
  expect(() => adaptive({ minPace: -1 })).toThrow(/minPace/);
});

test("one key's quota paces that key alone, and its event says why", async () => {
  const pool = new Pool({ maxWorkers: 50, perKey: () => ({ scaling: adaptive() }) });
  const onScale = vi.fn();
  pool.on('scale', onScale);
  let allowedAt = 0;
  const call = async (key) => {
    if (key === 'limited' && Date.now() < allowedAt) throw { status: 429 };
    if (key === 'limited') allowedAt = Date.now() + 100;
    await new Promise((resolve) => setTimeout(resolve, 10));
  };
  const results = Promise.allSettled(
    ['limited', 'free'].flatMap((key) =>
      Array.from({ length: 20 }, () => pool.run(() => call(key), { key, retry: 10 })),
    ),
  );
  await advance(20_000);
  expect((await results).filter(({ status }) => status === 'rejected')).toEqual([]);
  const paced = onScale.mock.calls.flat().filter(({ pace }) => pace !== undefined);
  expect(new Set(paced.map(({ key }) => key))).toEqual(new Set(['limited']));
  expect(paced[0].reason).toBe('quota');
});

test('the start keeps doubling when the calls of a round begin one after another', () => {
  const scaler = adaptive()({ min: 1, max: 1000 });
  let [limit, time] = [4, 0];
  // Each call is reported long after the round began, as if it had started late.
  for (let index = 0; index < 200; index++) {
    time += index % limit === 0 ? 100 : 0;
    limit = scaler.onSample({ duration: 50, time, outcome: 'success', running: limit, limit });
  }
  expect(limit).toBeGreaterThanOrEqual(64);
});

test('a sample has the time of day, which a copy of it does not', async () => {
  const onSample = vi.fn();
  const pool = new Pool({ scaling: () => ({ initial: 1, onSample }) });
  await advance(500);
  await mapSettled([1], () => {}, { pool });
  const [sample] = onSample.mock.calls[0];
  expect([sample.time, { ...sample }.time]).toEqual([Date.now(), undefined]);
});
