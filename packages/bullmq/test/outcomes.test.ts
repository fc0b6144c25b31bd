import { isJobFailure } from '@weir/bullmq';
import {
  DelayedError,
  FlowProducer,
  RateLimitError,
  UnrecoverableError,
  WaitingChildrenError,
  WaitingError,
} from 'bullmq';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hasRedis } from '../../../test/support/redis.js';
import { heldHandler, until, useQueues } from './support.js';

describe.skipIf(!hasRedis)('what a handler does', () => {
  const newQueue = useQueues();

  test('a result completes the job, and is stored', async () => {
    const q = newQueue();
    const [job] = await q.fill(1);
    q.consume(({ data }) => ({ twice: (data + 1) * 2 }), { source: { name: 'mine' } });
    await q.reaches({ completed: 1 });
    expect(await q.queue.getJob(job.id)).toMatchObject({
      returnvalue: { twice: 2 },
      attemptsMade: 1,
      processedBy: 'mine',
    });
  });

  test('a failure is tried again after its backoff, until the attempts run out', async () => {
    const q = newQueue();
    const [job] = await q.fill(1, { attempts: 3, backoff: { type: 'fixed', delay: 60 } });
    const times = [];
    const { failed } = q.consume(() => {
      throw new Error(`failure ${times.push(Date.now())}`);
    });
    await q.reaches({ failed: 1 });
    await until(() => expect(failed).toEqual([1, 2, 3].map((n) => ['job', `failure ${n}`])));
    expect(times).toHaveLength(3);
    expect(Math.min(times[1] - times[0], times[2] - times[1])).toBeGreaterThanOrEqual(60);
    expect(await q.queue.getJob(job.id)).toMatchObject({ failedReason: 'failure 3' });
  });

  test('a custom backoff strategy is asked, with the error', async () => {
    const q = newQueue();
    await q.fill(1, { attempts: 5, backoff: { type: 'custom' } });
    const asked = [];
    const backoffStrategy = (attempt, _, error) => (asked.push([attempt, error.message]), -1);
    q.consume(() => Promise.reject(new Error('no')), { source: { settings: { backoffStrategy } } });
    await q.reaches({ failed: 1 });
    expect(asked).toEqual([[1, 'no']]);
  });

  test('UnrecoverableError skips the remaining attempts', async () => {
    const q = newQueue();
    const [job] = await q.fill(1, { attempts: 5 });
    q.consume(() => Promise.reject(new UnrecoverableError('bad input')));
    await q.reaches({ failed: 1 });
    expect(await q.queue.getJob(job.id)).toMatchObject({ attemptsMade: 1 });
  });

  test.each([
    [undefined, 'undefined'],
    [null, 'null'],
    ['text', 'text'],
    [{ status: 500 }, '{ status: 500 }'],
    [Object.assign(new Error('429'), { name: 'RateLimitError' }), '429'],
  ])('throwing %o fails the job with a readable reason', async (thrown, failedReason) => {
    const q = newQueue();
    const [job] = await q.fill(1, { attempts: 2 });
    q.consume(() => Promise.reject(thrown));
    await q.reaches({ failed: 1 });
    expect(await q.queue.getJob(job.id)).toMatchObject({ failedReason, attemptsMade: 2 });
  });

  test('a result that is not JSON fails the job, and is reported', async () => {
    const q = newQueue();
    const [job] = await q.fill(1);
    const { errors } = q.consume(() => 1n);
    await q.reaches({ failed: 1 });
    expect((await q.queue.getJob(job.id)).failedReason).toMatch(/BigInt/);
    await until(() => expect(errors).toEqual([expect.any(TypeError)]));
  });

  test("the pool's runTimeout fails the job", async () => {
    const q = newQueue();
    const [job] = await q.fill(1);
    q.consume(heldHandler().handler, { runTimeout: 10 });
    await q.reaches({ failed: 1 });
    expect((await q.queue.getJob(job.id)).failedReason).toMatch(/runTimeout/);
  });

  test.each([
    ['DelayedError', (job) => job.moveToDelayed(Date.now() + 30, job.token), DelayedError],
    ['WaitingError', (job) => job.moveToWait(job.token), WaitingError],
  ])('%s leaves the job where the handler moved it, and uses no attempt', async (_, move, Kind) => {
    const q = newQueue();
    await q.fill(1);
    const attemptsMade = [];
    const { errors, failed } = q.consume(async (job) => {
      if (attemptsMade.push(job.attemptsMade) > 1) return;
      await move(job);
      throw new Kind();
    });
    await q.reaches({ completed: 1 });
    expect(attemptsMade).toEqual([0, 0]);
    expect(failed).toEqual([]);
    expect(errors).toEqual([]);
  });

  test('WaitingChildrenError lets a parent resume after its child', async () => {
    const q = newQueue();
    await q.queue.add('parent', {});
    const steps = [];
    const { errors } = q.consume(
      async (job) => {
        if (steps.push(job.name) > 1) return;
        await q.queue.add('child', {}, { parent: { id: job.id, queue: job.queueQualifiedName } });
        if (await job.moveToWaitingChildren(job.token)) throw new WaitingChildrenError();
      },
      { maxWorkers: 1 },
    );
    await q.reaches({ completed: 2 });
    expect(steps).toEqual(['parent', 'child', 'parent']);
    expect(errors).toEqual([]);
  });

  test('a parent that returns before its child has ended fails', async () => {
    const q = newQueue();
    const parent = await q.queue.add('parent', {});
    const link = { id: parent.id, queue: parent.queueQualifiedName };
    q.consume(() => q.queue.add('child', {}, { parent: link, delay: 600_000 }).then(() => {}));
    await q.reaches({ failed: 1, delayed: 1 });
    expect((await q.queue.getJob(parent.id)).failedReason).toMatch(/pending dependencies/);
  });

  test('a parent that its child failed does not run', async () => {
    const q = newQueue();
    const flows = new FlowProducer({ connection: q.connection });
    onTestFinished(() => flows.close());
    const child = { name: 'child', queueName: q.name, opts: { failParentOnFailure: true } };
    await flows.add({ name: 'parent', queueName: q.name, children: [child] });
    const ran = [];
    const { failed } = q.consume((job) => (ran.push(job.name), Promise.reject(new Error('no'))));
    await q.reaches({ failed: 2 });
    await until(() => expect(failed).toHaveLength(2));
    expect(Object.fromEntries(failed)).toEqual({
      child: 'no',
      parent: expect.stringMatching(/^child .* failed$/),
    });
    expect(ran).toEqual(['child']);
  });

  test.each([
    ['with', { limiter: { max: 100, duration: 1000 } }],
    ['without', {}],
  ])('RateLimitError puts the job off for the limit, %s a limiter', async (_, source) => {
    const q = newQueue();
    await q.fill(1);
    const runs = [];
    q.consume(
      async (job) => {
        if (runs.push([Date.now(), job.attemptsMade]) > 1) return;
        await q.queue.rateLimit(150);
        throw new RateLimitError();
      },
      { source, maxWorkers: 1 },
    );
    await q.reaches({ completed: 1 });
    expect(runs.map(([, attemptsMade]) => attemptsMade)).toEqual([0, 0]);
    expect(runs[1][0] - runs[0][0]).toBeGreaterThanOrEqual(145);
  });
});

test('isJobFailure is false only for the errors that put a job off', () => {
  const putOff = [DelayedError, WaitingError, WaitingChildrenError, RateLimitError];
  expect(putOff.map((Kind) => isJobFailure(new Kind()))).toEqual([false, false, false, false]);
  const failures = [new Error('no'), new UnrecoverableError(), undefined, null];
  expect(failures.map(isJobFailure)).toEqual([true, true, true, true]);
});
