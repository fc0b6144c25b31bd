import { setTimeout as sleep } from 'node:timers/promises';
import { adaptive, mapSettled, Pool } from '@weir/pool';

export type Call = () => Promise<unknown>;

/** Milliseconds from now at which a pool starts, and between which it is measured. */
export interface Schedule {
  start: number;
  from: number;
  to: number;
}

/** The calls that ended while a pool was measured. */
export interface Tally {
  served: number;
  refused: number;
  /** The sum of the durations of those that were served. */
  time: number;
}

/** The pool that the README opens with. */
export const readmePool = (): Pool =>
  new Pool({ maxWorkers: 500, scaling: adaptive(), retry: 3, runTimeout: 5_000 });

/** Gives one pool endless calls to make. */
export async function keepBusy(call: Call, { start, from, to }: Schedule): Promise<Tally> {
  const origin = performance.now();
  const clock = (): number => performance.now() - origin;
  const tally = { served: 0, refused: 0, time: 0 };
  const measuring = (): boolean => clock() >= from && clock() < to;
  function* demand(): Generator<void> {
    while (clock() < to) yield;
  }
  const counted = async (): Promise<void> => {
    const calledAt = clock();
    try {
      await call();
    } catch (error) {
      if (measuring()) tally.refused++;
      throw error;
    }
    if (!measuring()) return;
    tally.served++;
    tally.time += clock() - calledAt;
  };

  await sleep(start);
  const pool = readmePool();
  await mapSettled(demand(), counted, { pool });
  await pool.close();
  return tally;
}

/** The median duration of calls made one at a time. */
export async function unloadedLatency(call: Call): Promise<number> {
  const durations: number[] = [];
  while (durations.length < 11) {
    const calledAt = performance.now();
    await call();
    durations.push(performance.now() - calledAt);
  }
  return durations.sort((a, b) => a - b)[5]!;
}

/** `capacity` is how many calls the server could have served while the pools were measured. */
export function describe(tallies: Tally[], capacity: number, unloaded: number): string {
  const sum = (key: keyof Tally): number => tallies.reduce((total, each) => total + each[key], 0);
  const percent = (share: number, digits = 0): string => `${(100 * share).toFixed(digits)}%`;
  const [served, refused] = [sum('served'), sum('refused')];
  const poorest = (Math.min(...tallies.map((each) => each.served)) * tallies.length) / served;
  return [
    `${percent(served / capacity)} use`,
    `${(sum('time') / served / unloaded).toFixed(2)}× latency`,
    ...(refused > 0 ? [`${percent(refused / (served + refused), 1)} refused`] : []),
    ...(tallies.length > 1 ? [`the poorest has ${percent(poorest)} of a fair share`] : []),
  ].join(', ');
}
