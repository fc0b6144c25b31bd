import { CircuitBreaker } from '@weir/circuit-breaker';
import { describe, expect, onTestFinished, test } from 'vitest';
import { defer } from '../../../test/support/index.js';
import { hasRedis } from '../../../test/support/redis.js';
import { heldHandler, range, until, useQueues } from './support.js';

describe.skipIf(!hasRedis)('taking jobs for several workers', () => {
  const newQueue = useQueues();

  const waiting = (q, state = 'waiting') => q.queue.getJobs(state, 0, -1, true);
  const dataOf = (jobs) => jobs.map(({ data }) => data);

  /** How often a job went from active back to waiting. */
  async function givenBack(q) {
    const events = await q.redis.cli('xrange', q.queue.toKey('events'), '-', '+');
    return events.match(/waiting\njobId\n\S+\nprev\nactive/g)?.length ?? 0;
  }

  /** Takes eight jobs, the last as the first of a batch, and then stops asking. */
  async function abandonBatch(q, options) {
    const source = q.open(options);
    const { signal } = new AbortController();
    // One by one at first, so that the last batch's size does not depend on how replies arrive.
    for (let count = 0; count < 7; count++) await source.next({ signal, openings: 1 });
    // Ten openings when the commands go out, and one by the time that they are answered.
    const openings = [10];
    await source.nextBatch({
      signal,
      get openings() {
        return openings.pop() ?? 1;
      },
    });
    await until(async () => expect(await givenBack(q)).toBeGreaterThan(1));
    await until(async () => expect(await q.queue.getActiveCount()).toBe(8));
  }

  test('most jobs cost one command, and they start in order, each once', async () => {
    const q = newQueue();
    await q.fill(300);
    await q.redis.cli('config', 'resetstat');
    const ran = [];
    const { source } = q.consume(({ data }) => void ran.push(data), { maxWorkers: 10 });
    await until(() => expect(ran).toHaveLength(300));
    await source.close();
    expect(await q.calls('eval', 'evalsha')).toBeLessThan(450);
    expect(ran).toEqual(range(0, 300));
    expect(await q.counts()).toEqual({ completed: 300 });
  });

  test('however jobs end, none is taken for a worker that is not free', async () => {
    const q = newQueue();
    await q.fill(200);
    const gate = defer();
    onTestFinished(gate.resolve);
    // Every tenth job keeps its worker, so twelve of them fill the pool.
    const handler = ({ data }) => (data % 10 === 9 ? gate.promise : undefined);
    const { pool } = q.consume(handler, { maxWorkers: 12, timeSlice: Infinity });
    await q.reaches({ completed: 108, active: 12, waiting: 80 });
    // Redis counts a job as active before its reply has reached the pool.
    await until(() => expect(pool.stats()).toMatchObject({ running: 12, queued: 0 }));
    expect(await givenBack(q)).toBe(0);
  });

  test('jobs that are not asked for go back in order, with no attempt or start used', async () => {
    const q = newQueue();
    await q.fill(30);
    await abandonBatch(q);
    const jobs = await waiting(q);
    expect(dataOf(jobs)).toEqual(range(8, 30));
    for (const job of jobs) expect(job).toMatchObject({ attemptsMade: 0, attemptsStarted: 0 });
  });

  test('jobs with a priority go back ahead of their equals', async () => {
    const q = newQueue();
    // Ids of one length, because BullMQ orders the jobs that go back by id, as text.
    const opts = (data) => ({ priority: 5, jobId: `job-${100 + data}` });
    await q.queue.addBulk(range(0, 30).map((data) => ({ name: 'job', data, opts: opts(data) })));
    await abandonBatch(q);
    expect(dataOf(await waiting(q, 'prioritized'))).toEqual(range(8, 30));
  });

  test('a job with a priority that goes back wakes another worker', async () => {
    const q = newQueue();
    await q.fill(1, { priority: 5 });
    const delivery = await q.open().next();
    const { pool } = q.consume(() => {}, { source: { drainDelay: 600 } });
    await until(async () => expect(await q.redis.cli('exists', q.queue.keys.marker)).toBe('0'));
    await q.blocked();
    await delivery.requeue();
    await until(() => expect(pool.stats().succeeded).toBe(1));
  });

  test.each([
    ['is paused', (pool) => pool.pause(), (pool) => pool.resume()],
    ['opens its breaker', (_, breaker) => breaker.isolate(), (_, breaker) => breaker.reset()],
  ])('a pool that %s in mid-batch holds none of the rest', async (_, stop, go) => {
    const q = newQueue();
    await q.fill(60);
    const breaker = new CircuitBreaker();
    const ran = [];
    const handler = ({ data }) => {
      ran.push(data);
      if (data === 31) stop(pool, breaker);
    };
    const { pool } = q.consume(handler, { breaker, whenOpen: 'hold' });
    await q.reaches({ completed: 32, waiting: 28 });
    go(pool, breaker);
    await q.reaches({ completed: 60 });
    expect(ran).toEqual(range(0, 60));
  });

  test('two sources that count the same free workers end up holding one job each at most', async () => {
    const queues = [newQueue(), newQueue()];
    for (const q of queues) await q.fill(40);
    const { handler, started } = heldHandler();
    const { pool } = queues[0].consume(handler, { maxWorkers: 20 });
    pool.consume(queues[1].open(), handler);
    await started(20);
    await until(async () => {
      const [first, second] = await Promise.all(queues.map((q) => q.queue.getActiveCount()));
      expect(first + second).toBe(20 + pool.stats().queued);
    });
    expect(pool.stats().queued).toBeLessThanOrEqual(2);
  });

  test('running jobs that go back together keep their order', async () => {
    const q = newQueue();
    await q.fill(12);
    const { handler, started } = heldHandler();
    const { consumer } = q.consume(handler, { maxWorkers: 8 });
    await started(8);
    await consumer.close({ timeout: 0 });
    expect(dataOf(await waiting(q))).toEqual(range(0, 12));
  });

  test('one job does not make a large idle pool ask for hundreds', async () => {
    const q = newQueue();
    q.consume(() => {}, { maxWorkers: 500, source: { drainDelay: 600 } });
    await q.blocked();
    await q.fill(1);
    await q.redis.cli('config', 'resetstat');
    await q.fill(1);
    await q.reaches({ completed: 2 });
    const takes = await q.calls('rpoplpush');
    expect(takes).toBeGreaterThan(0);
    expect(takes).toBeLessThan(20);
  });
});
