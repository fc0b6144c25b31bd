import { expect, onTestFinished } from 'vitest';
import {
  allows,
  Cluster,
  newLimit,
  range,
  test,
  until,
} from '../../packages/redis/test/support.js';
import { startRelay } from '../support/relay.js';
import { peak, progress, startMember, stopAll, tasksOf, time } from './referee.js';
import { startCluster, startSentinel, startServer } from './topologies.js';

const SLOTS = 4;
const LEASE = 3000;

/** One process for each `whenDown`, all at work. */
async function startFleet({ redis, ...client }) {
  const members = ['wait', 'reject', { concurrency: 1 }].map((whenDown) => {
    const options = { name: 'api', redis, concurrency: SLOTS, lease: LEASE, whenDown };
    return startMember({ ...client, options, loops: SLOTS, taskTime: 20 });
  });
  await progress(members, 10);
  return members;
}

/** Resolves once each member has done what its `whenDown` says. */
function feelOutage([waits, rejects, local]) {
  return until(() => {
    expect(waits.said('down')).not.toEqual([]);
    expect(rejects.said('rejected').length).toBeGreaterThan(SLOTS);
    expect(local.tasks.filter(({ fence }) => fence === 0).length).toBeGreaterThan(3);
  });
}

/** All work again, and in time with every slot and no more. Then they stop, and leave nothing. */
async function expectRecovery(members, server) {
  await progress(members, 10);
  const since = time();
  const recent = () => tasksOf(members).filter(({ asked }) => asked > since);
  await progress(members, 20);
  await until(() => expect(peak(recent().filter(({ ended }) => ended))).toBe(SLOTS));
  await stopAll(members);
  expect(peak(recent())).toBe(SLOTS);

  const [waits, rejects, local] = members;
  expect([...waits.said('rejected'), ...local.said('rejected')]).toEqual([]);
  expect(rejects.said('rejected').filter(({ code }) => code !== 'WEIR_REDIS')).toEqual([]);
  expect(tasksOf([waits, rejects]).filter(({ fence }) => fence === 0)).toEqual([]);
  expect(peak(local.tasks.filter(({ fence }) => fence === 0))).toBeLessThanOrEqual(1);
  for (const member of members) expect(member.said('up')).toHaveLength(member.said('down').length);
  await until(async () => expect(await server.cli('keys', '*')).toBe(''));
}

const granted = (members) => tasksOf(members).filter(({ fence }) => fence > 0);

test.each([
  ['with its data', { appendOnly: true, args: ['--appendfsync', 'always'] }],
  ['without it', {}],
])('a restart %s', async (_, options) => {
  const server = await startServer(options);
  const members = await startFleet({ redis: server.uri });
  await server.kill();
  await feelOutage(members);
  await server.restart();
  await expectRecovery(members, server);
  if (options.appendOnly) expect(peak(granted(members))).toBe(SLOTS);
});

test('flushed scripts and killed connections, again and again, never let the limit be passed', async () => {
  const server = await startServer();
  const members = await startFleet({ redis: server.uri });
  for (const round of range(12)) {
    await server.cli(
      ...[
        ['script', 'flush'],
        ['client', 'kill', 'type', 'normal'],
        ['client', 'kill', 'type', 'pubsub'],
      ][round % 3],
    );
    await progress(members, 3);
  }
  await expectRecovery(members, server);
  expect(peak(granted(members))).toBe(SLOTS);
});

test('a network that swallows everything', async () => {
  const server = await startServer();
  const relay = await startRelay(server.port);
  const members = await startFleet({ redis: relay.uri });
  relay.mode = 'silent';
  await feelOutage(members);
  relay.mode = 'pass';
  await expectRecovery(members, server);
  expect(peak(granted(members))).toBe(SLOTS);
});

test('a Sentinel failover after the primary dies', async () => {
  const { primary, replica, sentinel, client } = await startSentinel();
  const members = await startFleet({ sentinel: client });
  // Held back, so that the outage lasts until every member has felt it.
  await sentinel.cli('sentinel', 'set', 'main', 'quorum', 2);
  await primary.kill();
  await feelOutage(members);
  await sentinel.cli('sentinel', 'set', 'main', 'quorum', 1);
  await expectRecovery(members, replica);
});

test('a planned Sentinel failover, with the old primary still up', async () => {
  const { primary, replica, sentinel, client } = await startSentinel();
  const members = await startFleet({ sentinel: client });
  await sentinel.cli('sentinel', 'failover', 'main');
  await until(async () => expect(await primary.cli('role')).toMatch(/^slave/));
  await expectRecovery(members, replica);
});

test("a three-node Cluster, and a restart of the limit's node", async () => {
  const { client, nodeOf } = await startCluster();
  const members = await startFleet({ cluster: client });
  await progress(members, 50);
  expect(peak(tasksOf(members))).toBe(SLOTS);
  const node = await nodeOf('api');
  await node.kill();
  await feelOutage(members);
  await node.restart();
  await expectRecovery(members, node);
});

test('keys spread over a Cluster, are woken from every node, and fail only with their own', async () => {
  const { client, nodes, nodeOf } = await startCluster();
  const redis = new Cluster(client).on('error', () => {});
  onTestFinished(() => redis.disconnect());
  const [one, other] = range(2).map(() => newLimit({ redis, concurrency: 1, whenDown: 'reject' }));
  const keys = range(12).map(String);
  const homes = await Promise.all(keys.map((key) => nodeOf(`api:${key}`)));
  expect(new Set(homes).size).toBe(3);
  for (const key of keys) {
    const held = await one.for(key).acquire();
    const waiting = other.for(key).acquire();
    expect(await other.for(key).stats()).toEqual({ running: 1, waiting: 1 });
    await held.release();
    await (await waiting).release();
  }

  await nodes[0].kill();
  for (const round of range(2)) {
    const outcomes = await Promise.allSettled(keys.map((key) => one.for(key).run(() => round)));
    expect(outcomes.map(({ status }) => status === 'rejected')).toEqual(
      homes.map((home) => home === nodes[0]),
    );
  }
  expect(one.events).toEqual(['down']);
  await nodes[0].restart();
  await until(async () => expect(await allows(one.for(keys[homes.indexOf(nodes[0])]))).toBe(true));
});
