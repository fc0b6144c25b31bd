import { Queue } from 'node-resque';
import { expect, vi } from 'vitest';
import { defer } from '../../../test/support/index.js';
import { payload, test, until, useRedis } from './support.js';

const redis = useRedis();
const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/;

test('jobs pushed by redis-cli and by node-resque run, with 64-bit integers intact', async () => {
  await redis.cli('rpush', 'resque:queue:q', '{"class":"Job","args":[9223372036854775807,[]]}');
  await redis.cli('rpush', 'resque:queue:q', '{"args":null,"class":"Job"}');
  const queue = new Queue({ connection: { host: '127.0.0.1', port: redis.port } });
  await queue.connect();
  await queue.enqueue('q', 'Job', [{ to: 'é' }]);
  await queue.end();
  const seen = [];
  await redis.drain({
    jobs: { Job: (args, { queue, attempt }) => seen.push([queue, attempt, args]) },
  });
  expect(seen).toEqual([
    ['q', 1, [2n ** 63n - 1n, []]],
    ['q', 1, []],
    ['q', 1, [{ to: 'é' }]],
  ]);
});

test("a worker shows in Ruby's keys while it works, and leaves only the totals", async () => {
  const raw = '{"class":"Job","args":[9007199254740993,[]]}';
  await redis.db.rpush('resque:queue:q', raw);
  const gate = defer();
  const Job = vi.fn(() => gate.promise);
  const worker = redis.worker({ queues: 'q=2,other', concurrency: 3, jobs: { Job } });
  worker.work();
  await until(() => expect(Job).toHaveBeenCalled());

  const ids = (await redis.db.smembers('resque:workers')).sort();
  expect(ids).toEqual(
    [0, 1, 2].map((n) => expect.stringMatching(`^[^:]+:${process.pid}-${n}:q,other$`)),
  );
  for (const id of ids) {
    expect(await redis.db.hget('resque:workers:heartbeat', id)).toMatch(ISO_TIME);
    expect(await redis.db.get(`resque:worker:${id}:started`)).toMatch(
      /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d \+0000$/,
    );
  }
  const working = await redis.db.get(`resque:worker:${ids[0]}`);
  expect(working).toContain(`"payload":${raw}`);
  expect(JSON.parse(working)).toMatchObject({
    queue: 'q',
    run_at: expect.stringMatching(ISO_TIME),
  });

  gate.resolve();
  await until(async () => expect(await redis.stat(`processed:${ids[0]}`)).toBe(1));
  expect(await redis.db.exists(`resque:worker:${ids[0]}`)).toBe(0);
  await worker.close();
  expect(await redis.keys()).toEqual(['resque:stat:processed']);
});

test("a failure is recorded in Ruby's format, and counts as processed too", async () => {
  class CardDeclined extends Error {}
  const error = new CardDeclined('no "funds"');
  const raw = '{"class":"Pay","args":[9007199254740993,[]],"extra":1.0}';
  await redis.db.rpush('resque:queue:q', raw);
  const worker = redis.worker({ jobs: { Pay: () => Promise.reject(error) } });
  const event = defer();
  worker.on('failed', event.resolve);
  worker.work();
  expect(await event.promise).toEqual({ queue: 'q', className: 'Pay', error });

  const [failure] = await redis.failed();
  expect(failure).toEqual({
    failed_at: expect.stringMatching(/^\d{4}\/\d\d\/\d\d \d\d:\d\d:\d\d UTC$/),
    payload: JSON.parse(raw),
    exception: 'CardDeclined',
    error: 'no "funds"',
    backtrace: expect.arrayContaining([expect.stringContaining('formats.test.ts')]),
    worker: expect.stringMatching(/-0:q$/),
    queue: 'q',
  });
  expect(await redis.db.lindex('resque:failed', 0)).toContain(raw);
  const stats = ['failed', 'processed', `failed:${failure.worker}`, `processed:${failure.worker}`];
  expect(await Promise.all(stats.map(redis.stat))).toEqual([1, 1, 1, 1]);
});

test('whatever a handler throws is recorded', async () => {
  const unreadable = Object.defineProperty(new Error(), 'message', { get: () => undefined.x });
  const thrown = [undefined, 'half \ud83d', { code: 7n }, unreadable];
  await redis.push('q', 'Job', [0, 1, 2, 3]);
  await redis.drain({ concurrency: 1, jobs: { Job: ([index]) => Promise.reject(thrown[index]) } });
  expect((await redis.failed()).map(({ error }) => error)).toEqual([
    'undefined',
    'half \ufffd',
    '{ code: 7n }',
    'The job threw a value that cannot be read',
  ]);
});

test.for([
  ['{"class":"Job","args":[', 'MalformedPayload', 'is not JSON'],
  ['', 'MalformedPayload', 'is not JSON'],
  ['null', 'MalformedPayload', 'no "class"'],
  ['{"class":"Job","args":{}}', 'MalformedPayload', 'not an array'],
  [payload('Job', 'x'.repeat(100)), 'PayloadTooLarge', '127 bytes, over the limit of 126'],
])(
  'bad payload %# goes to failed with its text, and the worker goes on',
  async ([raw, exception, cause]) => {
    await redis.db.rpush('resque:queue:q', raw, payload('Job', 'x'.repeat(99)));
    const Job = vi.fn();
    await redis.drain({ jobs: { Job }, maxPayloadSize: 126 });
    expect(await redis.failed()).toMatchObject([
      {
        exception,
        error: expect.stringContaining(cause),
        raw_payload: raw,
        payload: { class: 'Weir::UnreadablePayload', args: [] },
      },
    ]);
    expect(Job.mock.calls.map(([args]) => args)).toEqual([['x'.repeat(99)]]);
  },
);

test('a payload that is not UTF-8 is not run altered, and keeps its bytes', async () => {
  await redis.db.rpush('resque:queue:q', Buffer.from(payload('Job', 'café'), 'latin1'));
  await redis.drain({ jobs: { Job() {} } });
  const entry = JSON.parse(await redis.db.lindex('resque:failed', 0));
  expect(entry).toMatchObject({
    error: 'The payload is not UTF-8',
    raw_payload: payload('Job', 'café'),
    raw_payload_encoding: 'ISO-8859-1',
  });
});

test('an unknown class goes to failed, even one that every object inherits', async () => {
  const names = ['Nope', 'constructor', '__proto__', 'toString'];
  await redis.db.rpush('resque:queue:q', ...names.map((name) => payload(name, 1)));
  await redis.drain({ jobs: { Job() {} } });
  expect(await redis.failed()).toMatchObject(
    names.map((name) => ({
      exception: 'UnknownJobClass',
      error: `No handler for class "${name}"`,
      payload: { class: name, args: [1] },
    })),
  );
});
