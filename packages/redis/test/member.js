// One process of a fleet. It runs tasks under a shared limit, and prints when each begins and ends.
import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Pool } from '@weir/pool';
import { SharedLimit } from '@weir/redis';
import { Cluster, Redis } from 'ioredis';

const {
  options,
  sentinel,
  cluster,
  loops = 1,
  taskTime,
  cost,
  clockOff,
  inPool,
} = JSON.parse(process.argv[2]);

if (clockOff) {
  const RealDate = Date;
  globalThis.Date = class extends RealDate {
    constructor(...args) {
      super(...(args.length > 0 ? args : [Date.now()]));
    }
    static now = () => RealDate.now() + clockOff;
  };
  Object.defineProperty(performance, 'timeOrigin', { value: performance.timeOrigin + clockOff });
}

/** Microseconds on the machine's monotonic clock, which all its processes share. */
const time = () => Number(process.hrtime.bigint() / 1000n);
// Written at once, so that a process that is killed has said all that it did.
const say = (event, more) => writeSync(1, `${JSON.stringify({ event, at: time(), ...more })}\n`);

const client = cluster ? new Cluster(cluster) : sentinel && new Redis(sentinel);
client?.on('error', () => {});
const limit = new SharedLimit({ redis: client, ...options });
limit.on('error', () => {});
for (const event of ['down', 'up']) limit.on(event, () => say(event));

const runner = inPool ? new Pool({ shared: limit }) : limit;
const stop = new AbortController();
process.stdin.on('end', () => stop.abort()).resume();
let tasks = 0;

async function work({ signal, fence }, asked) {
  const task = ++tasks;
  say('began', { task, fence, asked });
  signal.addEventListener('abort', () => say('aborted', { task, code: signal.reason.code }));
  // With no taskTime, a task goes on until it is told to stop.
  if (taskTime === undefined)
    await Promise.race([once(signal, 'abort'), once(stop.signal, 'abort')]);
  else await sleep(taskTime);
  say('ended', { task });
}

async function loop() {
  while (!stop.signal.aborted) {
    const asked = time();
    try {
      await runner.run((grant) => work(grant, asked), { cost, signal: stop.signal });
    } catch (error) {
      if (stop.signal.aborted) return;
      say('rejected', { code: error.code });
      await sleep(10);
    }
  }
}

await Promise.all(Array.from({ length: loops }, loop));
// The limit is left open on purpose: it must not hold the process.
if (client) await limit.close();
client?.disconnect();
