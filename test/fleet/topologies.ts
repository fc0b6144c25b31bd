// Real Sentinel and Cluster deployments on loopback, which last until the end of the test.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { range, until } from '../../packages/redis/test/support.js';
import { createTemporaryFolder } from '../../scripts/support/user-project.js';
import { freePort, startRedis } from '../support/redis.js';

const HOST = '127.0.0.1';

export async function startServer(options) {
  const server = await startRedis(options);
  onTestFinished(() => server.stop());
  return server;
}

/** A primary, its replica, and a sentinel that is ready to fail over. `client` is for ioredis. */
export async function startSentinel() {
  const primary = await startServer({ args: ['--repl-diskless-sync-delay', '0'] });
  const replica = await startServer({ args: ['--replicaof', HOST, `${primary.port}`] });
  await until(async () => expect(await replica.cli('info')).toContain('master_link_status:up'));
  const folder = createTemporaryFolder();
  onTestFinished(folder.remove);
  const config = join(folder.dir, 'sentinel.conf');
  writeFileSync(
    config,
    `sentinel monitor main ${HOST} ${primary.port} 1\nsentinel down-after-milliseconds main 2000\n`,
  );
  const sentinel = await startServer({ config, args: ['--sentinel'] });
  await until(async () =>
    expect(await sentinel.cli('sentinel', 'replicas', 'main')).toMatch(/master-link-status\nok/),
  );
  const client = { name: 'main', sentinels: [{ host: HOST, port: sentinel.port }] };
  return { primary, replica, sentinel, client };
}

/** Three primaries, with a third of the slots each. */
export async function startCluster() {
  const nodes = [];
  for (const index of range(3)) {
    const busPort = await freePort();
    const args = [
      '--cluster-enabled',
      'yes',
      '--cluster-port',
      `${busPort}`,
      '--cluster-require-full-coverage',
      'no',
    ];
    const node = await startServer({ args });
    const [first, last] = [index * 5462, Math.min(index * 5462 + 5461, 16383)];
    await node.cli('cluster', 'addslotsrange', first, last);
    for (const other of nodes) await other.cli('cluster', 'meet', HOST, node.port, busPort);
    nodes.push(node);
  }
  for (const node of nodes) {
    await until(async () =>
      expect(await node.cli('cluster', 'info')).toMatch(/state:ok[^]*slots_ok:16384/),
    );
  }
  return {
    nodes,
    client: nodes.map(({ port }) => ({ host: HOST, port })),
    nodeOf: async (path) =>
      nodes[Math.floor((await nodes[0].cli('cluster', 'keyslot', `{${path}}`)) / 5462)],
  };
}
