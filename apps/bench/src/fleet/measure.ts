import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { quantile } from '../harness/summarize.js';
import { type RedisServer, startRedis } from '../loads/redis.js';
import type { Plan, Tally } from './member.js';
import { SLOTS } from './sides.js';

export const PROCESSES = 4;

export interface Load extends Pick<Plan, 'callers' | 'taskTime'> {
  /** Milliseconds before the first window, and of each. */
  warmUp: number;
  window: number;
  windows: number;
}

export interface Reading {
  /** The share of the slots' time that tasks took. */
  use: number;
  /** The tasks of the process that ran fewest, over an equal share. */
  poorest: number;
  grantsPerSecond: number;
  /** Seconds of Redis's CPU in each second. */
  redisLoad: number;
}

interface Snapshot {
  tallies: Tally[];
  redisCpu: number;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function nextTally(member: ChildProcess): Promise<Tally> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error('A process of the fleet ended'));
    member.once('exit', fail).once('message', (tally: Tally) => {
      member.off('exit', fail);
      resolve(tally);
    });
  });
}

async function snapshot(members: ChildProcess[], server: RedisServer): Promise<Snapshot> {
  const asking = members.map((member) => nextTally(member));
  for (const member of members) member.send('tally');
  const [tallies, info] = await Promise.all([Promise.all(asking), server.cli('info', 'cpu')]);
  const seconds = [...info.matchAll(/^used_cpu_(?:sys|user):([\d.]+)/gm)];
  return { tallies, redisCpu: sum(seconds.map(([, value]) => Number(value))) };
}

function between(before: Snapshot, after: Snapshot): Reading {
  const gains = (key: keyof Tally): number[] =>
    after.tallies.map((tally, at) => tally[key] - before.tallies[at]![key]);
  const elapsed = sum(gains('time')) / PROCESSES;
  const tasks = gains('tasks');
  return {
    use: sum(gains('busy')) / (SLOTS * elapsed),
    poorest: (Math.min(...tasks) * PROCESSES) / sum(tasks),
    grantsPerSecond: (sum(tasks) * 1000) / elapsed,
    redisLoad: ((after.redisCpu - before.redisCpu) * 1000) / elapsed,
  };
}

/** Runs one side's fleet on a server of its own. Each figure is the median of the windows. */
export async function measureFleet(side: string, load: Load): Promise<Reading> {
  const server = await startRedis();
  const plan: Plan = { side, uri: server.uri, callers: load.callers, taskTime: load.taskTime };
  const script = new URL('fleet-member.js', import.meta.url);
  const members = Array.from({ length: PROCESSES }, () => fork(script, [JSON.stringify(plan)]));
  const exits = members.map((member) => once(member, 'exit'));
  try {
    await Promise.all(members.map(nextTally));
    await sleep(load.warmUp);
    const snapshots = [await snapshot(members, server)];
    while (snapshots.length <= load.windows) {
      await sleep(load.window);
      snapshots.push(await snapshot(members, server));
    }
    const readings = snapshots.slice(1).map((after, at) => between(snapshots[at]!, after));
    const median = (key: keyof Reading): number =>
      quantile(
        readings.map((reading) => reading[key]),
        0.5,
      );
    // A task counts in the window where it ends, so one window can hold a little more than it had.
    if (median('use') > 1.02) throw new Error(`${side} ran more than ${SLOTS} tasks at once`);
    return {
      use: median('use'),
      poorest: median('poorest'),
      grantsPerSecond: median('grantsPerSecond'),
      redisLoad: median('redisLoad'),
    };
  } finally {
    for (const member of members) member.kill('SIGKILL');
    await Promise.all(exits);
    await server.stop();
  }
}
