import { bullmqSource } from '@weir/bullmq';
import { describe, expect, test } from 'vitest';
import { hasRedis } from '../../../test/support/redis.js';
import { toSettings } from '../src/options.js';
import { useQueues } from './support.js';

// Through `toSettings`, which cannot connect: BullMQ would take these to mean localhost.
test.each([
  [undefined, /^options must be an object/],
  [{}, /^connection must be an object, got undefined/],
  [{ connection: 'redis://:secret@example.invalid' }, /such as \{ url \}, got a string$/],
  ['redis://:secret@example.invalid', /^options must be an object .*, got a string$/],
  [{ connection: new URL('redis://:secret@example.invalid') }, /\{ url \}, got a URL$/],
  [{ connection: { uri: 'redis://:secret@example.invalid' } }, /Did you mean "url"\?$/],
])('the options %j are refused', (options, message) => {
  expect(() => toSettings(options)).toThrow(message);
});

describe.skipIf(!hasRedis)('options', () => {
  const newQueue = useQueues();

  test.each([
    [{ concurrency: 5 }, /no option "concurrency"\. Set maxWorkers/],
    [{ useWorkerThreads: true }, /no option "useWorkerThreads"/],
    [{ lockDuration: 0 }, /^lockDuration must be an integer of at least 1, got 0/],
    [{ lockDuration: '5000' }, /^lockDuration must be/],
    [{ lockRenewTime: 30_000 }, /^lockRenewTime must be below lockDuration \(30000\)/],
    [{ stalledInterval: 2 ** 31 }, /^stalledInterval must be/],
    [{ drainDelay: 0 }, /^drainDelay must be/],
    [{ maxStalledCount: -1 }, /^maxStalledCount must be/],
  ])('%j is refused', (options, message) => {
    const { connection, name } = newQueue();
    expect(() => bullmqSource(name, { connection, ...options })).toThrow(message);
  });

  test.each(['', 'a:b', undefined])('the queue name %j is refused', (name) => {
    const { connection } = newQueue();
    expect(() => bullmqSource(name, { connection })).toThrow(/^queueName must be/);
  });

  test("a URL in place of the queue's name is not shown", () => {
    const { connection } = newQueue();
    expect(() => bullmqSource('redis://:secret@example.invalid', { connection })).toThrow(
      /^queueName must be a name, got a URL$/,
    );
  });

  test('an option set to undefined is absent', async () => {
    const q = newQueue();
    await q.fill(1);
    const source = { lockDuration: undefined, drainDelay: undefined, concurrency: undefined };
    q.consume(() => {}, { source });
    await q.reaches({ completed: 1 });
  });
});
