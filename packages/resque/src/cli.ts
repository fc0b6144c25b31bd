import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type ConnectionOptions, rootCertificates } from 'node:tls';
import { noop, now } from '@weir/core';
import { type Flags, parseFlags, USAGE, UsageError } from './cli/flags.js';
import { loadJobsModule } from './cli/jobs-module.js';
import { describeFailure } from './format/ruby.js';
import { defaultUri } from './redis/address.js';
import { ResqueWorker } from './worker.js';

/** One Ctrl-C can arrive twice, from the terminal and from a wrapper such as npx. */
const SIGNAL_ECHO = 1000;

function log(message: string): void {
  // A misplaced URI can turn up in a message about any argument.
  console.error(`weir-resque: ${message.replace(/(:\/\/?)[^\s:/]*:\S*@/g, '$1***@')}`);
}

function readCertificates(path: string): string {
  try {
    const pem = readFileSync(path, 'utf8');
    // Node would ignore a file that holds no certificate.
    new X509Certificate(pem);
    return pem;
  } catch (error) {
    throw new UsageError(
      `-tls-cert must be a PEM certificate. ${path}: ${(error as Error).message}`,
    );
  }
}

function tlsOptions(flags: Flags, uri: string): ConnectionOptions | undefined {
  const { 'tls-cert': path, 'insecure-tls': insecure } = flags;
  if (!path && !insecure) return undefined;
  // Not an error, because one command line often serves both production and development.
  if (!/^rediss:/i.test(uri)) return void log('The TLS flags do nothing without a rediss:// URI');
  return {
    ca: path ? [...rootCertificates, readCertificates(path)] : undefined,
    rejectUnauthorized: !insecure,
  };
}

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

function logEvents(worker: ResqueWorker): void {
  worker.on('error', (error) => log(error.message));
  worker.on('failed', ({ queue, className = 'A job', error }) => {
    const failure = describeFailure(error);
    // Quoted, so that a payload cannot forge a line of the log.
    log(
      JSON.stringify(
        `${className} from ${queue} failed: ${failure.exception}: ${failure.error}`,
      ).slice(1, -1),
    );
  });
  worker.on('recovered', ({ worker, requeued, failed }) =>
    log(`${worker} is dead. Of its jobs, ${requeued} went back and ${failed} to the failed list`),
  );
}

async function main(): Promise<void> {
  const { flags, operands } = parseFlags(process.argv.slice(2));
  if (flags.help || flags.h) return console.log(USAGE);
  if (operands.length !== 1) {
    throw new UsageError(`Expected one jobs module, got ${operands.length} arguments`);
  }
  if (flags.queues === undefined) throw new UsageError('-queues is required');
  // Before the URI is read, because the module may load a .env file.
  const { jobs, pool } = await loadJobsModule(operands[0]!);
  const uri = flags.uri ?? defaultUri();
  let worker: ResqueWorker;
  try {
    worker = new ResqueWorker({
      jobs,
      pool,
      uri,
      tls: tlsOptions(flags, uri),
      queues: flags.queues,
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
  logEvents(worker);
  stopOnSignals(worker);
  await worker.work();
  // The worker leaves a pool that it was given open, and its resources may need closing.
  await pool?.close();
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
