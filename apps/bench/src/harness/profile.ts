import { readFile } from 'node:fs/promises';
import type { Profiler } from 'node:inspector';
import { basename, join } from 'node:path';
import { measure, type MeasureOptions } from './measure.js';
import type { Workload } from './workload.js';

/** Runs one side alone under the CPU profiler. Returns the profile's path. */
export async function profile(
  workload: Workload,
  sideName: string,
  folder: string,
  options: MeasureOptions,
): Promise<string> {
  const sides = workload.sides.filter(({ name }) => name.toLowerCase() === sideName.toLowerCase());
  if (sides.length === 0) {
    const names = workload.sides.map(({ name }) => `"${name}"`).join(', ');
    throw new Error(`"${workload.name}" has no side "${sideName}". It has ${names}.`);
  }
  const file = `${`${workload.name} ${sideName}`.toLowerCase().replace(/\W+/g, '-')}.cpuprofile`;
  const flags = ['--cpu-prof', `--cpu-prof-dir=${folder}`, `--cpu-prof-name=${file}`];
  await measure(
    { ...workload, sides },
    { ...options, nodeFlags: [...options.nodeFlags, ...flags] },
  );
  return join(folder, file);
}

/** The functions with the most samples of their own, as rows of share, name and place. */
export async function hottestFunctions(path: string): Promise<string[][]> {
  const { nodes } = JSON.parse(await readFile(path, 'utf8')) as Profiler.Profile;
  const hits = new Map<string, number>();
  let total = 0;
  for (const { callFrame, hitCount = 0 } of nodes) {
    const { functionName, url, lineNumber } = callFrame;
    if (functionName === '(idle)') continue;
    const file = /[^/]+\/dist\/.*/.exec(url)?.[0] ?? basename(url);
    const key = `${functionName || '(anonymous)'}\n${url && `${file}:${lineNumber + 1}`}`;
    hits.set(key, (hits.get(key) ?? 0) + hitCount);
    total += hitCount;
  }
  return [...hits]
    .sort((a, b) => b[1] - a[1])
    .slice(0, 20)
    .map(([key, count]) => [`${((100 * count) / total).toFixed(1)}%`, ...key.split('\n')]);
}
