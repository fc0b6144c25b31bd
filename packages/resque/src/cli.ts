import { noop, now } from '@weir/core';
import { defaultUri } from '@weir/redis-core';
import { type Flags, parseFlags, USAGE, UsageError } from './cli/flags.js';
import { type JobsModule, loadJobsModule } from './cli/jobs-module.js';
import { log, logEvents } from './cli/log.js';
import { tlsOptions } from './cli/tls.js';
import { ResqueWorker } from './worker.js';

/** One Ctrl-C can arrive twice, from the terminal and from a wrapper such as npx. */
const SIGNAL_ECHO = 1000;

function stopOnSignals(worker: ResqueWorker): void {
  let firstAt: number | undefined;
  const stop = (signal: string): void => {
    if (firstAt !== undefined && now() - firstAt < SIGNAL_ECHO) return;
    const abort = firstAt !== undefined;
    firstAt ??= now();
    log(`${signal}: ${abort ? 'putting running jobs back' : 'waiting for running jobs'}`);
    // `work` rejects with the same error.
    worker.close({ timeout: abort ? 0 : Infinity }).catch(noop);
  };
  for (const signal of ['SIGQUIT', 'SIGTERM', 'SIGINT']) process.on(signal, stop);
}

function pauseOnSignals(worker: ResqueWorker): void {
  process.on('SIGUSR2', () => {
    worker.pause();
    log('SIGUSR2: taking no jobs until SIGCONT');
  });
  process.on('SIGCONT', () => worker.resume());
}

function newWorker(flags: Flags, { jobs, pool }: JobsModule): ResqueWorker {
  const uri = flags.uri ?? defaultUri();
  try {
    return new ResqueWorker({
      jobs,
      pool,
      uri,
      tls: tlsOptions(flags, uri),
      queues: flags.queues!,
      interval: flags.interval,
      concurrency: flags.concurrency,
      namespace: flags.namespace,
      exitOnComplete: flags['exit-on-complete'],
      deadAfter: flags['dead-after'],
      maxCrashes: flags['max-crashes'],
      maxPayloadSize: flags['max-payload-size'],
    });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

async function main(): Promise<void> {
  const { flags, operands } = parseFlags(process.argv.slice(2));
  if (flags.help || flags.h) return console.log(USAGE);
  if (operands.length !== 1) {
    throw new UsageError(`Expected one jobs module, got ${operands.length} arguments`);
  }
  if (flags.queues === undefined) throw new UsageError('-queues is required');
  // Before the URI is read, because the module may load a .env file.
  const module = await loadJobsModule(operands[0]!);
  try {
    const worker = newWorker(flags, module);
    logEvents(worker);
    stopOnSignals(worker);
    pauseOnSignals(worker);
    await worker.work();
  } finally {
    // The worker leaves a pool that it was given open, and its resources may need closing.
    await module.pool?.close();
  }
}

try {
  await main();
} catch (error) {
  const isUsage = error instanceof UsageError;
  log(`${(error as Error).message}${isUsage ? '\nSee weir-resque -help' : ''}`);
  process.exitCode = isUsage ? 2 : 1;
}
// The jobs module may hold connections of its own open, so exit, but not before the output is out.
await Promise.all(
  [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))),
);
process.exit();
