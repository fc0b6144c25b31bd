import { expect, test } from 'vitest';
import { Host } from '../src/engine/host.js';
import { Hosts } from '../src/engine/hosts.js';

test('idle hosts are forgotten, but never one in use', async () => {
  const hosts = new Hosts(
    (origin) => new Host(origin, { perHost: 1, rate: Infinity, patience: 1 }),
  );
  await hosts.use('busy', async (busy) => {
    for (let index = 0; index < 3000; index++) await hosts.use(`host ${index}`, async () => {});
    expect([...hosts]).toHaveLength(1001);
    expect(await hosts.use('busy', async (host) => host)).toBe(busy);
  });
});
