import { Pool } from '@weir/pool';
import { expect, test } from 'vitest';
import { boom, defer, flush } from './helpers.js';

test('a context that outlives its task cannot touch the next task on its worker', async () => {
  const pool = new Pool({ maxWorkers: 1 });
  const gate = defer();
  const first = pool.run((context) => context);
  const second = pool.run(() => gate.promise);
  const stale = await first;

  stale.progress('late');
  const { signal } = stale;
  expect(await stale.park(Promise.resolve('not parked'))).toBe('not parked');
  const [running] = pool.tasks();
  expect(running.progress).toBeUndefined();
  expect(pool.workerStats()[0].state).toBe('running');

  running.cancel(boom);
  await expect(second).rejects.toBe(boom);
  expect(signal.aborted).toBe(false);
});

test.each(['idle', 'close'])('a failure is seen before %s resolves', async (method) => {
  const pool = new Pool();
  const seen = [];
  pool.run(() => Promise.reject(boom)).catch(() => seen.push('failure'));
  void pool[method]().then(() => seen.push(method));
  await flush();
  expect(seen).toEqual(['failure', method]);
});
