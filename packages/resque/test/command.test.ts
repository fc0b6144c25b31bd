import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { payload, range, startCommand, test, until, useRedis } from './support.js';

const redis = useRedis();

test('three processes share a queue, and each job runs once', async () => {
  await redis.push('q', 'Hold', range(600));
  const runs = range(3).map(() =>
    startCommand(redis.uri, ['jobs.js', '-queues=q', '-exit-on-complete']),
  );
  for (const run of runs) await until(() => expect(run.printed('started')).toHaveLength(25));
  for (const run of runs) run.child.stdin.end();
  expect(await Promise.all(runs.map((run) => run.ended))).toEqual([0, 0, 0]);
  const done = runs.flatMap((run) => run.printed('done')).map(Number);
  expect(done.sort((a, b) => a - b)).toEqual(range(600));
  expect(await redis.keys()).toEqual(['resque:stat:processed']);
});

async function signalInMidJob(signal) {
  await redis.push('q', 'Hold', range(3));
  const run = startCommand(redis.uri, ['jobs.js', '--queues', 'q', '--concurrency', '2']);
  await until(() => expect(run.printed('started')).toHaveLength(2));
  run.child.kill(signal);
  await until(() => expect(run.stderr).toContain(`${signal}: waiting`));
  return run;
}

test.for(['SIGTERM', 'SIGQUIT', 'SIGINT'])(
  '%s lets running jobs finish, and takes no more',
  async (signal) => {
    const run = await signalInMidJob(signal);
    run.child.stdin.end();
    expect(await run.ended).toBe(0);
    expect(run.printed('done')).toEqual(['0', '1']);
    expect(await redis.queued('q')).toEqual([payload('Hold', 2)]);
    expect(await redis.keys()).toEqual(['resque:queue:q', 'resque:stat:processed']);
  },
);

test('SIGUSR2 lets running jobs finish and takes no more, until SIGCONT', async () => {
  await redis.push('q', 'Hold', range(3));
  const run = startCommand(redis.uri, [
    'jobs.js',
    '-queues=q',
    '-concurrency=2',
    '-exit-on-complete',
  ]);
  await until(() => expect(run.printed('started')).toHaveLength(2));
  run.child.kill('SIGUSR2');
  await until(() => expect(run.stderr).toContain('SIGUSR2: taking no jobs'));
  run.child.stdin.end();
  // The call that reports these would have taken the third.
  await until(async () => expect(await redis.stat('processed')).toBe(2));
  expect(await redis.queued('q')).toEqual([payload('Hold', 2)]);
  run.child.kill('SIGCONT');
  expect(await run.ended).toBe(0);
  expect(run.printed('done')).toEqual(['0', '1', '2']);
});

test('a later signal puts the running jobs back', async () => {
  const run = await signalInMidJob('SIGTERM');
  // Within a second, it would pass for an echo of the first.
  await sleep(1050);
  run.child.kill('SIGTERM');
  expect(await run.ended).toBe(0);
  expect(await redis.queued('q')).toEqual(range(3).map((n) => payload('Hold', n)));
});

test("goworker's flags and variables work, with a CommonJS module that holds the process open", async () => {
  await redis.cli(
    '-n',
    2,
    'rpush',
    'app:queue:low',
    '{"class":"Mail::Send","args":[9007199254740993]}',
  );
  const flags =
    '-queues=high=2,low=1 -interval=0.1 -concurrency=1 -connections=1 -namespace=app: -use-number';
  const run = startCommand(redis.uri, [...flags.split(' '), '-exit-on-complete=true', 'jobs.cjs'], {
    REDIS_PROVIDER: 'HOSTED_URL',
    HOSTED_URL: `${redis.uri}/2`,
  });
  expect(await run.ended).toBe(0);
  expect(run.stdout).toBe('done 9007199254740993\n');
});

test("jobs run on the module's pool, which is closed at the end, and a failure is one line", async () => {
  await redis.db.rpush('resque:queue:q', payload('Echo'), payload('Two\nLines'));
  const run = startCommand(redis.uri, ['pooled.js', '-queues=q', '-exit-on-complete']);
  expect(await run.ended).toBe(0);
  expect(run.stdout).toBe('done page\nclosed page\n');
  expect(run.stderr).toMatch(/^weir-resque: Two\\nLines from q failed: UnknownJobClass.*\n$/);
});

test.for([
  ['a database that Redis lacks', () => `-uri=${redis.uri}/99`, 1],
  ['a bad option', () => '-concurrency=2', 2],
])(
  "the module's pool is closed even if %s stops the worker from starting",
  async ([, flag, code]) => {
    const run = startCommand(redis.uri, ['pooled.js', '-queues=q', flag()]);
    expect([await run.ended, run.stdout]).toEqual([code, 'closed page\n']);
  },
);

test('a mistake is named, with no password, and takes no job', async () => {
  await redis.push('q', 'Echo', [1]);
  const mistakes = [
    ['jobs.js', 2, '-queues is required'],
    ['missing.js -queues=q', 1, 'Cannot load missing.js: no such file'],
    ['empty.js -queues=q', 1, 'exports no handler'],
    ['jobs.js -interval redis://:s3cret@127.0.0.1', 2, 'got "redis://***@127.0.0.1"'],
  ];
  for (const [line, code, message] of mistakes) {
    const run = startCommand(redis.uri, line.split(' '));
    expect([await run.ended, run.stderr]).toEqual([code, expect.stringContaining(message)]);
  }
  expect(await redis.keys()).toEqual(['resque:queue:q']);
});
