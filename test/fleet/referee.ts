// Starts real processes that share a limit, and judges them by their own record of each task.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { until } from '../../packages/redis/test/support.js';

const MEMBER = fileURLToPath(new URL('../../packages/redis/test/member.js', import.meta.url));

/** The members' clock, in microseconds. */
export const time = () => Number(process.hrtime.bigint() / 1000n);

export function startMember(plan) {
  const child = spawn(process.execPath, [MEMBER, JSON.stringify(plan)]);
  const exited = once(child, 'close');
  let stderr = '';
  const member = {
    /** Each has `fence`, and the times `asked`, `began`, and perhaps `aborted` and `ended`. */
    tasks: [],
    /** All else that it said. */
    events: [],
    said: (name) => member.events.filter(({ event }) => event === name),
    signal: (name) => child.kill(name),
    async kill() {
      child.kill('SIGKILL');
      await exited;
      for (const task of member.tasks) task.ended ??= time();
    },
    /** It must then exit by itself, with no complaint. */
    async stop() {
      child.stdin.end();
      expect([(await exited)[0], stderr]).toEqual([0, '']);
    },
  };
  child.stderr.on('data', (data) => (stderr += data));
  createInterface(child.stdout).on('line', (line) => {
    const { event, at, task, ...more } = JSON.parse(line);
    if (task) Object.assign((member.tasks[task - 1] ??= {}), { [event]: at }, more);
    else member.events.push({ event, at, ...more });
  });
  onTestFinished(() => member.kill());
  return member;
}

export const tasksOf = (members) => members.flatMap(({ tasks }) => tasks);
export const stopAll = (members) => Promise.all(members.map((member) => member.stop()));

/** Resolves once each member has begun `count` tasks that Redis granted after `since`. */
export function progress(members, count, since = time()) {
  const isNew = ({ asked, fence }) => asked > since && fence > 0;
  return until(() => {
    for (const { tasks } of members)
      expect(tasks.filter(isNew).length).toBeGreaterThanOrEqual(count);
  });
}

/** The most tasks that ran at once. One that was told to stop no longer counts. */
export function peak(tasks) {
  const changes = tasks.flatMap(({ began, aborted, ended }) => [
    [began, 1],
    [Math.min(aborted ?? Infinity, ended ?? Infinity), -1],
  ]);
  let running = 0;
  changes.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return changes.reduce((most, [, change]) => Math.max(most, (running += change)), 0);
}

/**
 * Checks that no span holds more starts than `most(milliseconds)`. It does so on the members' clock,
 * where a grant lies somewhere between asking and beginning, and exactly, on Redis's.
 */
export function expectRate(tasks, most) {
  const clocks = [['asked', 'began']];
  // A pool's tasks are not told their fences.
  if (tasks[0].fence !== undefined) clocks.push(['fence', 'fence']);
  for (const [from, to] of clocks) {
    const sorted = tasks.toSorted((a, b) => a[to] - b[to]);
    for (const first of tasks) {
      const later = sorted.filter((task) => task[from] >= first[from]);
      const excess = later.filter(
        (task, index) => index + 1 > most((task[to] - first[from]) / 1000),
      );
      expect(excess).toEqual([]);
    }
  }
}
