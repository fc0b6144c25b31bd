// One process of a fleet. Its callers run tasks for ever, and it answers each message with a tally.
import { setTimeout as sleep } from 'node:timers/promises';
import { SIDES } from './sides.js';

export interface Plan {
  side: string;
  uri: string;
  callers: number;
  /** Milliseconds. With 0 a task is empty. */
  taskTime: number;
}

export interface Tally {
  /** This process's clock, in milliseconds. */
  time: number;
  /** Tasks that have ended, and the milliseconds that they took. */
  tasks: number;
  busy: number;
}

const { side, uri, callers, taskTime } = JSON.parse(process.argv[2]!) as Plan;
const limit = await SIDES[side]!(uri);
let tasks = 0;
let busy = 0;

async function task(): Promise<void> {
  const began = performance.now();
  if (taskTime > 0) await sleep(taskTime);
  busy += performance.now() - began;
  tasks++;
}

const tell = (): unknown => process.send!({ time: performance.now(), tasks, busy } satisfies Tally);
process.on('message', tell).on('disconnect', () => process.exit());
tell();

async function call(): Promise<never> {
  for (;;) await limit(task);
}

await Promise.all(Array.from({ length: callers }, call));
