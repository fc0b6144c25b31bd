// A worker as a user would write one. It prints each start, and ends no job before a line on stdin.
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { bullmqSource } from '@weir/bullmq';
import { Pool } from '@weir/pool';

const { port, name, jobTime, closeTimeout, options } = JSON.parse(process.argv[2]);
const input = createInterface({ input: process.stdin });
const released = new Promise((resolve) => input.once('line', resolve));
// Do not outlive a test run that was killed.
input.once('close', () => process.exitCode === undefined && process.exit(1));

const source = bullmqSource(name, { connection: { host: '127.0.0.1', port }, ...options });
const pool = new Pool({ maxWorkers: 3 });
const consumer = pool.consume(source, async (job, { signal }) => {
  console.log(job.data);
  await released;
  await sleep(jobTime, undefined, { signal });
});

process.once('SIGTERM', async () => {
  const closed = consumer.close({ timeout: closeTimeout });
  console.log('closing');
  await closed;
  await source.close();
  process.exitCode = 0;
  process.stdin.destroy();
});
