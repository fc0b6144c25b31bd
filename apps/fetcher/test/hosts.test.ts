import { expect, test } from 'vitest';
import { advance, useFakeTime } from '../../../test/support/index.js';
import { Requester } from '../src/engine/requester.js';

useFakeTime();

test('idle hosts are forgotten, but never one in use', async () => {
  const settings = { concurrency: 2, perHost: 1, rate: Infinity, patience: 1 };
  const { pool, hosts } = new Requester(settings, {}, () => {});
  pool.trySubmit(() => new Promise(() => {}), { key: 'busy' });
  const busy = hosts.get('busy');
  for (let index = 0; index < 1000; index++) {
    pool.trySubmit(() => {}, { key: `host ${index}` });
    await advance(1000);
  }
  expect(hosts.size).toBeLessThan(200);
  expect(hosts.get('busy').origin).toBe('busy');
  expect(hosts.get('busy')).toBe(busy);
});
