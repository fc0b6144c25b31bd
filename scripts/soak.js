// Sends many tasks through one pool on the real clock, with failures, hangs, cancellations and
// keys that come and go. Checks that each ends once and as it should, and that the heap stays flat.
// Usage: npm run soak [-- number of tasks]
import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { CircuitBreaker, consecutive } from '../packages/circuit-breaker/dist/index.js';
import { Pool } from '../packages/pool/dist/index.js';
import { RateLimiter } from '../packages/rate-limiter/dist/index.js';

const total = Number(process.argv[2] ?? 10_000_000);
if (!Number.isInteger(total / 100_000) || total <= 0) {
  console.error(`The number of tasks must be a multiple of 100000, got "${process.argv[2]}"`);
  process.exit(2);
}

const ROUNDS = 20;
const WARM_UP_ROUNDS = 2;
const MAX_WORKERS = 128;
const MAX_HEAP_GROWTH = 2 ** 20;
/** A healthy pool settles thousands of tasks in a tenth of this. */
const STALL = 30_000;
const FAILURE = new Error('Injected failure');
const CANCELLATION = new Error('Injected cancellation');

const failsFirst = (id, { attempt }) => (attempt === 1 ? Promise.reject(FAILURE) : id);
const untilAborted = (signal) => new Promise((_, reject) => (signal.onabort = reject));

/** What a task does, how many in 10,000 do it, and how it must end. */
const FATES = [
  { name: 'returns', share: 8000, body: (id) => id },
  { name: 'waits a turn', share: 1500, body: (id) => nextTurn(id) },
  { name: 'fails once', share: 300, body: failsFirst, retries: 1 },
  {
    name: 'always fails',
    share: 50,
    body: () => Promise.reject(FAILURE),
    retries: 2,
    error: FAILURE,
  },
  {
    name: 'hangs until its timeout',
    share: 10,
    body: (id, { attempt, signal }) => (attempt === 1 ? untilAborted(signal) : id),
    runTimeout: 2,
    retries: 1,
  },
  {
    name: 'hangs for ever',
    share: 10,
    body: (id, { attempt }) => (attempt === 1 ? new Promise(() => {}) : id),
    runTimeout: 2,
    retries: 1,
  },
  {
    name: 'is cancelled while waiting',
    share: 100,
    body: (id) => id,
    delay: Infinity,
    error: CANCELLATION,
  },
  {
    name: 'is cancelled while running',
    share: 30,
    body(id, { signal }) {
      const aborted = untilAborted(signal);
      setImmediate(() => pool.get(`task ${id}`).cancel(CANCELLATION));
      return aborted;
    },
    named: true,
    error: CANCELLATION,
  },
].map((fate) => ({ ...fate, count: 0 }));
const lottery = FATES.flatMap((fate) => Array(fate.share).fill(fate));
const fateNamed = (name) => FATES.find((fate) => fate.name === name);
const inOutage = fateNamed('fails once');

// The service also goes down for a stretch now and then, which opens the breaker.
const fateOf = (id) => (id % 50_000 < 300 ? inOutage : lottery[(id * 7919) % lottery.length]);

const attemptsOf = ({ delay, retries = 0 }) => (delay ? 0 : retries + 1);

// Every other task has a key. Each key serves five of them, and is never seen again.
const IDS_PER_KEY = 10;
const keyOf = (id) => (id % 2 === 0 ? `tenant ${Math.floor(id / IDS_PER_KEY)}` : undefined);
const followsInKey = (id) => id % 2 === 0 && id % IDS_PER_KEY > 0;
let keysOpened = 0;

const resources = { asked: 0, created: 0, destroyed: 0 };
const lifetime = new AbortController();
const breaker = new CircuitBreaker({ trip: consecutive(20), cooldown: 1 });
const pool = new Pool({
  maxWorkers: MAX_WORKERS,
  queueSize: 1000,
  gracePeriod: 3,
  retry: { retries: 2, backoff: 1 },
  breaker,
  whenOpen: 'hold',
  rateLimit: new RateLimiter({ limit: 2000, interval: 5 }),
  keepOrder: true,
  keyIdleTimeout: 10,
  perKey() {
    keysOpened++;
    return {
      rateLimit: new RateLimiter({ limit: 4, interval: 2, burst: 4 }),
      breaker: new CircuitBreaker({ trip: consecutive(3), cooldown: 1 }),
      whenOpen: 'hold',
    };
  },
  signal: lifetime.signal,
  worker: {
    async create() {
      if (++resources.asked % 500 === 0) throw FAILURE;
      assert(++resources.created - resources.destroyed <= MAX_WORKERS, 'Too many resources');
      return { destroyed: false };
    },
    validate: () => Math.random() > 0.0001,
    destroy(resource) {
      assert(!resource.destroyed, 'A resource is destroyed twice');
      resource.destroyed = true;
      resources.destroyed++;
    },
    maxUses: 5000,
  },
});
let abandoned = 0;
pool.on('abandoned', () => abandoned++);
pool.on('error', (error) => assert.equal(error, FAILURE));

/** The attempts that each task has made. A typed array, so outside the heap that is measured. */
const attempts = new Uint8Array(total);
let settled = 0;

async function send(id) {
  const fate = fateOf(id);
  const { body, runTimeout, delay, named, error } = fate;
  fate.count++;
  const task = await pool.submit(
    (context) => {
      assert(!context.resource.destroyed, 'A destroyed resource is in use');
      if (followsInKey(id))
        assert.equal(attempts[id - 2], attemptsOf(fateOf(id - 2)), 'Out of order');
      attempts[id]++;
      return body(id, context);
    },
    { signal: lifetime.signal, key: keyOf(id), runTimeout, delay, id: named && `task ${id}` },
  );
  const check = (outcome) => {
    assert.equal(outcome, error ?? id);
    assert.equal(attempts[id], attemptsOf(fate));
    settled++;
  };
  task.result.then(check, check);
  if (delay) setImmediate(() => task.cancel(CANCELLATION));
}

let settledBefore = -1;
const watchdog = setInterval(() => {
  assert(settled > settledBefore, `The pool has stalled: ${JSON.stringify(pool.stats())}`);
  settledBefore = settled;
}, STALL).unref();

const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(2)} MB`;
const heaps = [];
const begun = performance.now();
for (let round = 1, id = 0; round <= ROUNDS; round++) {
  while (id < (total / ROUNDS) * round) await send(id++);
  await pool.idle();
  await nextTurn();
  assert.equal(settled, id, 'The pool is idle, but some tasks have not settled');
  // If a key is never forgotten, the watchdog ends this.
  while (pool.stats().keys > 0) await sleep(10);
  globalThis.gc();
  heaps.push(process.memoryUsage().heapUsed);
  console.log(`${String(id).padStart(10)} tasks, heap ${megabytes(heaps.at(-1))}`);
}
await pool.close();
clearInterval(watchdog);

const sum = (of) => FATES.reduce((count, fate) => count + fate.count * of(fate), 0);
const { submitted, succeeded, failed, cancelled, rejected, retries } = pool.stats();
const totals = { submitted, succeeded, failed, cancelled, rejected, retries, abandoned };
assert.deepEqual(totals, {
  submitted: total,
  succeeded: sum(({ error }) => error === undefined),
  failed: sum(({ error }) => error === FAILURE),
  cancelled: sum(({ error }) => error === CANCELLATION),
  rejected: 0,
  retries: sum(({ retries = 0 }) => retries),
  abandoned: fateNamed('hangs for ever').count,
});
assert.equal(resources.destroyed, resources.created, 'Some resources were never destroyed');
assert.equal(getEventListeners(lifetime.signal, 'abort').length, 0, 'A listener is left');
assert(breaker.stats().opened > 0, 'The breaker never opened');
assert(keysOpened >= total / IDS_PER_KEY, 'Some keys never came to perKey');
const growth = Math.max(...heaps.slice(WARM_UP_ROUNDS)) - heaps[WARM_UP_ROUNDS - 1];
assert(growth < MAX_HEAP_GROWTH, `The heap grew by ${megabytes(growth)}`);

console.log({
  ...totals,
  keysOpened,
  workersCreated: resources.created,
  breakerOpened: breaker.stats().opened,
});
const seconds = ((performance.now() - begun) / 1000).toFixed(0);
console.log(`None lost in ${seconds} s. After warming up, the heap grew by ${megabytes(growth)}.`);
