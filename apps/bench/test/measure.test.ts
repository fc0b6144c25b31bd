import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { measure } from '../src/harness/measure.js';
import { groupSection } from '../src/harness/section.js';
import { toys } from './toys.js';

const launch = { script: new URL('toy-side.ts', import.meta.url), nodeFlags: ['--import=tsx'] };

function start(workload) {
  const folder = mkdtempSync(join(tmpdir(), 'weir-bench-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const value = join(folder, 'log');
  const teardown = vi.fn();
  const lines = () => readFileSync(value, 'utf8').trim().split('\n');
  return {
    samples: measure({ ...workload, fixture: async () => ({ value, teardown }) }, launch),
    teardown,
    events: () => lines().map((line) => line.replace(/ \d+$/, '')),
    pids: () => new Set(lines().map((line) => line.split(' ')[2])),
  };
}

test('sides take turns in their own processes, and warm-ups are not counted', async () => {
  const { samples, events, pids, teardown } = start(toys.honest);
  expect([...(await samples).values()].map((costs) => costs.length)).toEqual([2, 2]);
  expect(events().join(', ')).toBe(
    'a setup, b setup, a run, b run, b run, a run, a run, b run, b teardown, a teardown',
  );
  expect(pids().size).toBe(2);
  expect(teardown).toHaveBeenCalledOnce();
});

test('a side that skips work fails the workload, and all is still torn down', async () => {
  const { samples, events, teardown } = start(toys.lazy);
  await expect(samples).rejects.toThrow(/^b, turn: .*work was skipped/);
  expect(events().slice(-2).sort()).toEqual(['a teardown', 'b teardown']);
  expect(teardown).toHaveBeenCalledOnce();
});

test('a side that dies fails the workload', async () => {
  await expect(start(toys.crashing).samples).rejects.toThrow('a, turn: its process ended (3)');
});

test('heap is what a turn keeps, for each operation', async () => {
  const costs = (await start(toys.heap).samples).get('a');
  expect(costs.map((bytes) => Math.round(bytes / 1000))).toEqual([8, 8]);
});

test('a skipped workload gives its reason, starts nothing, and leaves the report incomplete', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const fixture = vi.fn();
  const workloads = [{ ...toys.honest, fixture, skip: async () => 'no server' }];
  const report = await groupSection({ name: 'g', title: 'G', workloads }).run(['honest'], launch);
  expect(log).toHaveBeenCalledWith('  skipped: no server');
  expect(fixture).not.toHaveBeenCalled();
  expect(report.incomplete).toBe(true);
});
