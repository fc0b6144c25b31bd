// A source uses members that BullMQ does not promise to keep. Without one it would fail on every
// job, with a message about BullMQ's insides, so they are all looked for at the start.
import { Job, Worker } from 'bullmq';

const WORKER_MEMBERS = [
  ...['createBackend', 'extendJobLocks', 'getBlockTimeout', 'minimumBlockTimeout'],
  ...['nextJobFromJobData', 'startStalledCheckTimer'],
];
const JOB_MEMBERS = ['moveToCompleted', 'moveToFailed', 'moveToWait'];
const BACKEND_MEMBERS = ['client', 'moveToActive', 'reconnectBlocking', 'waitForJob'];

function missingFrom(owner: string, object: object, members: string[]): string[] {
  return members.filter((name) => !(name in object)).map((name) => `${owner}#${name}`);
}

/** Needs no connection, so comes before any is opened. */
export function checkVersion(): void {
  const missing = [
    ...missingFrom('Worker', Worker.prototype, WORKER_MEMBERS),
    ...missingFrom('Job', Job.prototype, JOB_MEMBERS),
  ];
  if (missing.length === 0) return;
  throw new TypeError(
    `@weir/bullmq needs bullmq 6.7 or a later 6.x. The one installed has no ${missing.join(', ')}`,
  );
}

export function checkBackend(backend: object): void {
  const missing = missingFrom(backend.constructor.name, backend, BACKEND_MEMBERS);
  if (missing.length === 0) return;
  throw new TypeError(
    `@weir/bullmq needs the Redis backend of bullmq 6.7 or a later 6.x. There is no ${missing.join(', ')}`,
  );
}
